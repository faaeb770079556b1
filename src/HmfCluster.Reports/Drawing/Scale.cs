using System.Globalization;

namespace HmfCluster.Reports.Drawing;

/// <summary>One axis of a panel: its label, its limits and its labelled ticks.</summary>
internal sealed record Scale(string Label, double From, double To, ImmutableArray<(double At, string Text)> Ticks)
{
    /// <summary>With about this many ticks, at round numbers.</summary>
    public static Scale Of(string label, double from, double to, int ticks = 5)
    {
        var rough = (to - from) / ticks;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * (rough / decade) switch { < 1.5 => 1, < 3.2 => 2, < 7 => 5, _ => 10 };
        var (first, last) = (Math.Ceiling(from / step - 1e-6), Math.Floor(to / step + 1e-6));
        var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-6));
        var largest = Math.Max(Math.Abs(from), Math.Abs(to));
        var format = largest is < 1e-3 or >= 1e5 ? "0.###e0" : $"F{decimals}";
        var places = Enumerable.Range(0, (int)(last - first) + 1).Select(k => (first + k) * step);
        return new(label, from, to, [.. places.Select(at => (Math.Clamp(at, from, to), Number(at, format)))]);
    }

    /// <summary>Holds all the finite values, with a margin.</summary>
    public static Scale Around(string label, IEnumerable<double> values, int ticks = 5)
    {
        double[] finite = [.. values.Where(value => Math.Abs(value) < 1e30).DefaultIfEmpty()];
        var (low, high) = (finite.Min(), finite.Max());
        var margin = high - low > 1e-9 * Math.Abs(high) + 1e-30 ? 0.06 * (high - low) : Math.Max(0.05, 0.05 * Math.Abs(high));
        return Of(label, low - margin, high + margin, ticks);
    }

    /// <summary>From zero to a little above the largest value.</summary>
    public static Scale FromZero(string label, IEnumerable<double> values, int ticks = 5) =>
        Of(label, 0, 1.06 * values.Where(value => value is > 1e-30 and < 1e30).DefaultIfEmpty(1).Max(), ticks);

    /// <summary>With a true minus sign, and never as −0.</summary>
    public static string Number(double value, string format) => value == 0 && format.Contains('e', StringComparison.Ordinal)
        ? "0"
        : (value == 0 ? 0 : value).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>0 at the lower limit and 1 at the upper.</summary>
    public double Fraction(double value) => (value - From) / (To - From);
}
