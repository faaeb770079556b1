using System.Globalization;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core;

/// <summary>A point of the phase diagram. Its coordinates are exact decimals, so 0.015 stays 0.015.</summary>
public readonly record struct GridPoint
{
    /// <summary>With at most this many decimals, 2ε + m0² is exact in <see cref="decimal"/>.</summary>
    internal const int MaxDecimals = 12;

    /// <summary>The least by which two coordinates can differ.</summary>
    internal const decimal Resolution = 1e-12m;

    internal const decimal MaxEnergy = 100;

    /// <summary>Creates the point (m0, ε).</summary>
    /// <param name="m0">The initial magnetisation, from 0 to 1, with at most 12 decimals.</param>
    /// <param name="energy">The energy per particle ε, from −100 to 100, with at most 12 decimals.</param>
    /// <exception cref="ArgumentOutOfRangeException">A coordinate is outside those limits.</exception>
    public GridPoint(decimal m0, decimal energy)
    {
        if (M0Problem(m0) is { } badM0)
            throw new ArgumentOutOfRangeException(nameof(m0), badM0);
        if (EnergyProblem(energy) is { } badEnergy)
            throw new ArgumentOutOfRangeException(nameof(energy), badEnergy);
        M0 = Trim(m0);
        Energy = Trim(energy);
    }

    /// <summary>The initial magnetisation.</summary>
    public decimal M0 { get; }

    /// <summary>The energy per particle, ε.</summary>
    public decimal Energy { get; }

    /// <summary>Whether the kinetic energy is not negative without a field: ε ≥ −m0²/2, decided exactly.</summary>
    public bool IsPhysical => Model.Standard.IsPhysical(this);

    /// <summary>The order of rows in a table: by m0, then by energy.</summary>
    internal static IComparer<GridPoint> Order { get; } =
        Comparer<GridPoint>.Create((a, b) => a.M0 != b.M0 ? a.M0.CompareTo(b.M0) : a.Energy.CompareTo(b.Energy));

    /// <summary>The point as "(m0, ε)", in any culture.</summary>
    public override string ToString() => $"({Format(M0)}, {Format(Energy)})";

    /// <summary>The one spelling of a coordinate: no exponent and no trailing zeros.</summary>
    internal static string Format(decimal coordinate) => Trim(coordinate).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// At most 15 digits over a power of ten: one rounding, so it equals the number parsed from a table.
    /// </summary>
    internal static double ToDouble(decimal coordinate) => (double)decimal.Truncate(coordinate * 1e12m) / 1e12;

    internal static string? M0Problem(decimal m0) =>
        m0 is < 0 or > 1 ? $"m0 must be between 0 and 1, not {Format(m0)}" : DecimalsProblem("m0", m0);

    internal static string? EnergyProblem(decimal energy) =>
        Math.Abs(energy) > MaxEnergy
            ? $"energy must be between -{Format(MaxEnergy)} and {Format(MaxEnergy)}, not {Format(energy)}"
            : DecimalsProblem("energy", energy);

    internal static int Decimals(decimal coordinate) => Trim(coordinate).Scale;

    private static string? DecimalsProblem(string name, decimal value) =>
        Decimals(value) > MaxDecimals ? $"{name} may have at most {MaxDecimals} decimals, not {Format(value)}" : null;

    private static decimal Trim(decimal value)
    {
        while (value.Scale > 0)
        {
            var shorter = decimal.Round(value, value.Scale - 1);
            if (shorter != value)
                break;
            value = shorter;
        }

        return value == 0 ? 0 : value;
    }
}
