using HmfCluster.Core.Methods;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Physics;

/// <summary>
/// The HMF model in an external field along θ = 0. The energy per particle is ε = ⟨p²⟩/2 − m²/2 − field · m, and the
/// force is −(m + field) sin θ.
/// </summary>
internal sealed record Model(double Field)
{
    public const string FieldKey = "field";

    public const string ThresholdKey = "threshold";

    /// <summary>
    /// Above the residue, about 0.02, that averaging over a finite window leaves in a paramagnetic Vlasov run.
    /// </summary>
    public const double DefaultThreshold = 0.05;

    private const double StrongestField = 10;

    /// <summary>A Vlasov run starts from at least this m, so it cannot tell a smaller one from none.</summary>
    private const double LowestThresholdOfDynamics = 1e-4;

    /// <summary>The paper's model.</summary>
    public static Model Standard { get; } = new(0);

    /// <summary>
    /// The keys that set its forces. A theory applies to a simulation only if it takes those that are given.
    /// </summary>
    public static ImmutableArray<string> Keys { get; } = [FieldKey];

    /// <summary>The m that parts the phases, and the states.</summary>
    public double Threshold { get; init; } = DefaultThreshold;

    /// <summary>
    /// Whether nothing singles out an angle. Then −m is as good as m, and the total momentum is kept.
    /// </summary>
    public bool IsIsotropic => Field == 0;

    /// <summary>A field magnetises every state, so it leaves no states to tell apart.</summary>
    public bool HasPhaseBoundary => IsIsotropic;

    /// <summary>The regions that its diagram has, from the coldest. The paper's hold for its own model alone.</summary>
    public ImmutableArray<Region> Regions => IsStandard ? [Region.Cold, Region.Warm, Region.Hot] : [];

    /// <summary>The lines that its diagram shows.</summary>
    public ImmutableArray<EnergyLine> Lines => IsStandard ? [EnergyLine.Hot] : [];

    /// <summary>The m at which the force vanishes, and below which no state is self-consistent.</summary>
    public double ForceFreeM => -Field;

    /// <summary>Names <see cref="StrongestForce"/> as a factor in a message. Empty if it is 1.</summary>
    public string TimesStrongestForce => IsStandard ? "" : " * (1 + field)";

    /// <summary>The amplitude of the force at m = 1. Energies scale with it.</summary>
    public double StrongestForce => Force(m: 1);

    /// <summary>What the literature adds to ε, for its energy U. Its potential is 0 in a perfect cluster.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "It is the model's.")]
    public double EnergyOffset => 0.5;

    /// <summary>How many times faster its orbits are than those of the standard model.</summary>
    public double SpeedScale => Math.Sqrt(StrongestForce);

    private bool IsStandard => HasSameForcesAs(Standard);

    public static Model Read(SettingReader keys, MethodRole role)
    {
        var field = keys.NumberUnlessDefault(FieldKey, fallback: 0, min: 0, max: StrongestField);
        return new(field) { Threshold = ReadThreshold(keys, role) };
    }

    /// <summary>For a theory that holds in the standard model alone. It refuses each of <see cref="Keys"/>.</summary>
    public static Model ReadStandard(SettingReader keys, string whyNoField)
    {
        keys.RefuseUnlessZero(FieldKey, whyNoField);
        return Standard with { Threshold = ReadThreshold(keys, MethodRole.Theory) };
    }

    /// <summary>Whether particles move alike in both, wherever their phases are parted.</summary>
    public bool HasSameForcesAs(Model other) => this == other with { Threshold = Threshold };

    /// <summary>e, in the force −<paramref name="force"/> · sin θ.</summary>
    public static double ParticleEnergy(double theta, double p, double force) => p * p / 2 - force * Math.Cos(theta);

    /// <summary>The |p| at which a particle has this e. 0 where it cannot get to.</summary>
    public static double SpeedAt(double particleEnergy, double theta, double force) =>
        Math.Sqrt(Math.Max(0, 2 * (particleEnergy + force * Math.Cos(theta))));

    /// <summary>The amplitude b of the force −b sin θ.</summary>
    public double Force(double m) => m + Field;

    /// <summary>The same on the whole plane, where the force is −X sin θ + Y cos θ.</summary>
    public Magnetisation Force(Magnetisation m) => new(Force(m.X), m.Y);

    public double Energy(double meanSquareP, double m) => (meanSquareP - m * m) / 2 - Field * m;

    /// <summary>The same on the whole plane, where m has a second component.</summary>
    public double Energy(Observation seen) => Energy(seen.MeanSquareP, seen.M.X) - seen.M.Y * seen.M.Y / 2;

    /// <summary>The ⟨p²⟩ that gives this energy at this m.</summary>
    public double MeanSquareP(double energy, double m) => 2 * energy + m * m + 2 * Field * m;

    public double MeanSquareP(double energy, Magnetisation m) => MeanSquareP(energy, m.X) + m.Y * m.Y;

    /// <summary>The mean of e in a state of this energy and m, counted from the bottom of the well.</summary>
    public double MeanHeight(double energy, double m) => energy + Force(m) - m * m / 2;

    /// <summary>The same for a point's start, in exact decimals.</summary>
    public decimal MeanSquareP(GridPoint point)
    {
        var meanSquare = 2 * point.Energy + point.M0 * point.M0 + 2 * (decimal)Field * point.M0;

        // A decimal sum can be a negative zero, whose sign would survive into a division.
        return meanSquare == 0 ? 0 : meanSquare;
    }

    public bool IsPhysical(GridPoint point) => MeanSquareP(point) >= 0;

    /// <summary>Null in a model without regions.</summary>
    public Region? RegionOf(GridPoint point)
    {
        if (Regions.IsEmpty)
            return null;
        return (6 * point.Energy) switch
        {
            <= 0 => Region.Cold,
            <= 1 => Region.Warm,
            _ => Region.Hot,
        };
    }

    /// <summary>Whether no homogeneous state has so little energy, or none is stationary.</summary>
    public bool ForcesMagnetisation(GridPoint point) => point.Energy < 0 || !IsIsotropic;

    /// <summary>
    /// What ε gains if each particle keeps its e in the force of m, while the mean goes there from m0.
    /// </summary>
    public static double EnergyGainedInFixedForce(double m0, double m) => (m - m0) * (m - m0) / 2;

    /// <summary>The energy of a start at rest, below which points are unphysical.</summary>
    public double LowestEnergy(double m0) => Energy(meanSquareP: 0, m0);

    /// <summary>The speed of a particle after it falls through the deepest potential, that of m = 1.</summary>
    public double SpeedAfterFall(double speed) => Math.Sqrt(speed * speed + 4 * StrongestForce);

    /// <summary>m_qss has no sign, which in a field would hide a response that opposes it.</summary>
    public string? ReversalRemark(double m, double uncertainty) =>
        Field > 0 && m < -uncertainty ? "m points against the field" : null;

    /// <summary>A theory's m is exactly 0 in the paramagnetic phase, so its threshold may be 0 too.</summary>
    private static double ReadThreshold(SettingReader keys, MethodRole role)
    {
        var lowest = role == MethodRole.Theory ? 0 : LowestThresholdOfDynamics;
        return keys.NumberUnlessDefault(ThresholdKey, DefaultThreshold, lowest, max: 1);
    }
}
