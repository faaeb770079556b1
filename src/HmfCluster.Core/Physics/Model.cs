using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Physics;

/// <summary>
/// The HMF model with two harmonics, in an external field along θ = 0. With m₂ = ⟨cos 2θ⟩, the energy per particle is
/// ε = ⟨p²⟩/2 − K₁ m²/2 − K₂ m₂²/2 − field · m, and the force is −(K₁ m + field) sin θ − 2 K₂ m₂ sin 2θ.
/// </summary>
internal sealed record Model(double Field, double Coupling = 1, double Coupling2 = 0)
{
    public const string FieldKey = "field";
    public const string CouplingKey = "coupling";
    public const string Coupling2Key = "coupling_2";
    public const string ThresholdKey = "threshold";

    /// <summary>The note of a result whose m has the other sign than its field.</summary>
    public const string Reversed = "m points against the field";

    /// <summary>
    /// Above the residue, about 0.02, that averaging over a finite window leaves in a paramagnetic Vlasov run.
    /// </summary>
    public const double DefaultThreshold = 0.05;

    /// <summary>
    /// Weaker forces get the steps and the momentum box of one this strong, so that both stay finite.
    /// </summary>
    private const double WeakestScale = 0.01;

    /// <summary>A Vlasov run starts from at least this m, so it cannot tell a smaller one from none.</summary>
    private const double LowestThresholdOfDynamics = 1e-4;

    /// <summary>The paper's model.</summary>
    public static Model Standard { get; } = new(0);

    /// <summary>
    /// The keys that set its forces. A theory applies to a simulation only if it takes those that are given.
    /// </summary>
    public static ImmutableArray<string> Keys { get; } =
    [FieldKey, CouplingKey, Coupling2Key, Drive.Key, Drive.ShapeKey, Drive.FrequencyKey];

    /// <summary>The m that parts the phases, and the states.</summary>
    public double Threshold { get; init; } = DefaultThreshold;

    /// <summary>Whether a measurement follows the swings of m, so that no step may alias one.</summary>
    public bool IsWatchedClosely { get; init; }

    /// <summary>It acts from t = 0 on. A start, and so its ε, know only <see cref="Field"/>.</summary>
    public Drive? Drive { get; init; }

    /// <summary>
    /// Whether nothing singles out an angle. Then −m is as good as m, and the total momentum is kept.
    /// </summary>
    public bool IsIsotropic => WholeField.IsSteady && WholeField.Largest == 0;

    public WholeField WholeField => new(Field, Drive);

    /// <summary>A field in the window magnetises every state, so it leaves no states to tell apart.</summary>
    public bool HasPhaseBoundary => IsIsotropic || IsFreeInWindow;

    /// <summary>Whether the defaults of the single solvers were chosen for it, so that they need no check.</summary>
    public bool SuitsDefaults => !FollowsM2 && WholeField.IsSteady;

    /// <summary>The model that a constant drive leaves. Its field may be negative.</summary>
    public Model Quenched => this with { Field = WholeField.Last, Drive = null, IsFreeInWindow = false };

    /// <summary>The model turned by π, if that makes its field positive. <see cref="Direction"/> turns m.</summary>
    public Model Upright => this with { Field = Math.Abs(Field) };

    public int Direction => Field < 0 ? -1 : 1;

    /// <summary>The regions that its diagram has, from the coldest. The paper's hold for its own model alone.</summary>
    public ImmutableArray<Region> Regions => IsStandard ? [Region.Cold, Region.Warm, Region.Hot] : [];

    /// <summary>The lines that its diagram shows.</summary>
    public ImmutableArray<EnergyLine> Lines => IsStandard ? [EnergyLine.Hot] : [];

    /// <summary>The m at which the force vanishes, and below which no state is self-consistent.</summary>
    public double ForceFreeM => -Field;

    /// <summary>Names <see cref="StrongestForce"/> as a factor in a message. Empty if it is 1.</summary>
    public string TimesStrongestForce =>
        this switch
        {
            { IsStandard: true } => "",
            { FollowsM2: false, Drive: null } => " * (1 + field)",
            _ => " times the strongest force",
        };

    /// <summary>Whether m₂ is an equal of m, as it is with any but the standard couplings.</summary>
    public bool FollowsM2 => Coupling != 1 || Coupling2 != 0;

    /// <summary>No force is stronger.</summary>
    public double StrongestForce => Depth + Math.Abs(Coupling2);

    /// <summary>What the literature adds to ε, for its energy U. Its potential is 0 in a perfect cluster.</summary>
    public double EnergyOffset => (Coupling + Coupling2) / 2;

    /// <summary>How many times faster its particles fall than those of the standard model.</summary>
    public double SpeedScale => Math.Sqrt(Depth);

    /// <summary>The same without the field.</summary>
    public double SpeedOfCouplings => Math.Sqrt(Math.Max(WeakestScale, Math.Abs(Coupling) + Math.Abs(Coupling2)));

    /// <summary>
    /// How many times shorter a step must be at one speed: from 1 for the first harmonic alone to 2 for the second. A
    /// harmonic's error goes as its strength times the fourth power of its number.
    /// </summary>
    public double Waviness => Coupling2 == 0 ? 1 : Math.Sqrt(Math.Sqrt(1 + 15 * Math.Abs(Coupling2) / Depth));

    /// <summary>The lowest energy of any state, to about 1e-6. With a repulsion it is no single cluster's.</summary>
    public double GroundEnergy =>
        Enumerable.Range(0, 1001).Select(i => i / 1000.0).Min(m => Energy(meanSquareP: 0, m, BestM2(m)));

    /// <summary>Half the depth of the deepest potential.</summary>
    private double Depth => Math.Max(WeakestScale, Math.Abs(Coupling) + WholeField.Largest + Math.Abs(Coupling2));

    /// <summary>Whether the drive leaves no field while m is averaged.</summary>
    private bool IsFreeInWindow { get; init; }

    private bool IsStandard => HasSameForcesAs(Standard);

    public static Model Read(SettingReader keys, MethodRole role)
    {
        var model = new Model(ReadField(keys), keys.Number(Methods.Keys.Coupling), keys.Number(Methods.Keys.Coupling2));
        if (model.FollowsM2)
            keys.AddColumns([StateColumns.M2NetQuantity]);
        model = model with { Threshold = ReadThreshold(keys, role) };
        return role == MethodRole.Theory ? model.WithQuench(keys) : model;
    }

    /// <summary>For a theory that holds for the standard couplings alone.</summary>
    public static Model ReadWithField(SettingReader keys)
    {
        RefuseCouplings(keys);
        return new Model(ReadField(keys)) { Threshold = ReadThreshold(keys, MethodRole.Theory) }.WithQuench(keys);
    }

    /// <summary>For a theory that holds in the standard model alone. It refuses each of <see cref="Keys"/>.</summary>
    public static Model ReadStandard(SettingReader keys, string whyNoField)
    {
        keys.RefuseUnless(FieldKey, 0, whyNoField);
        keys.RefuseUnless(Drive.Key, 0, whyNoField);
        RefuseCouplings(keys);
        return Standard with { Threshold = ReadThreshold(keys, MethodRole.Theory) };
    }

    /// <summary>Whether particles move alike in both, wherever their phases are parted.</summary>
    public bool HasSameForcesAs(Model other) =>
        this
        == other with
        {
            Threshold = Threshold,
            IsFreeInWindow = IsFreeInWindow,
            IsWatchedClosely = IsWatchedClosely,
        };

    /// <summary>With the drive that the keys give a dynamical method, whose window this is.</summary>
    public Model WithDrive(SettingReader keys, Timing window)
    {
        if (Drive.Read(keys) is not { } drive)
            return this;
        keys.AddColumns(DriveMeter.Kind.Quantities);
        return this with { Drive = drive, IsFreeInWindow = drive.Cancels(Field, window.AverageFrom, window.TMax) };
    }

    /// <summary>The point that a constant drive makes of this one, in <see cref="Quenched"/>.</summary>
    public GridPoint AfterQuench(GridPoint point)
    {
        // Rounding up keeps a start at rest physical.
        var energy = point.Energy - (decimal)WholeField.Quench * point.M0;
        var rounded = decimal.Round(energy, GridPoint.MaxDecimals, MidpointRounding.ToPositiveInfinity);
        return new(point.M0, Math.Clamp(rounded, -GridPoint.MaxEnergy, GridPoint.MaxEnergy));
    }

    /// <summary>The energy that a start with this ⟨cos θ⟩ has once a constant drive is on.</summary>
    public double AfterQuench(double energy, double mx) =>
        WholeField.IsSteady ? energy - WholeField.Quench * mx : energy;

    /// <summary>Adds a drive's columns to a theory's result, from its m and that of its start.</summary>
    public PointResult WithQuench(PointResult result, double m, double m0) =>
        Drive is null ? result : result.With(DriveMeter.MMean, m).With(DriveMeter.Work, -Drive.Amplitude * m0);

    /// <summary>e, in the force −<paramref name="force"/> · sin θ.</summary>
    public static double ParticleEnergy(double theta, double p, double force) => p * p / 2 - force * Math.Cos(theta);

    /// <summary>The |p| at which a particle has this e. 0 where it cannot get to.</summary>
    public static double SpeedAt(double particleEnergy, double theta, double force) =>
        Math.Sqrt(Math.Max(0, 2 * (particleEnergy + force * Math.Cos(theta))));

    /// <summary>The amplitude b of the first harmonic's force, −b sin θ.</summary>
    public double Force(double m) => Coupling * m + Field;

    /// <summary>The same on the whole plane, where the force is −X sin θ + Y cos θ.</summary>
    public Magnetisation Force(Magnetisation m) => new(Force(m.X), Coupling * m.Y);

    /// <summary>The potential that these means make.</summary>
    public Well WellOf(double m, Magnetisation m2) => new(Force(m), new(Coupling2 * m2.X, Coupling2 * m2.Y));

    public double Energy(double meanSquareP, double m, double m2 = 0) =>
        (meanSquareP - Coupling * m * m) / 2 - Field * m - Coupling2 * m2 * m2 / 2;

    /// <summary>The same on the whole plane. With a drive, it is the energy less the work.</summary>
    public double Energy(Observation seen) =>
        Energy(seen.MeanSquareP, seen.M.X, Coupling2 == 0 ? 0 : seen.M2)
        - Coupling * seen.M.Y * seen.M.Y / 2
        + seen.DriveEnergy;

    /// <summary>The ⟨p²⟩ that gives this energy at this m and m₂.</summary>
    public double MeanSquareP(double energy, double m, double m2 = 0) =>
        2 * energy + Coupling * m * m + 2 * Field * m + Coupling2 * m2 * m2;

    public double MeanSquareP(double energy, Magnetisation m, Magnetisation m2) =>
        MeanSquareP(energy, m.X, m2.Size) + Coupling * m.Y * m.Y;

    /// <summary>
    /// What a limit on the energy's drift is multiplied by. Repulsion makes no deep wells, so there it follows ε.
    /// </summary>
    public double EnergyScale(double energy)
    {
        const double Least = 1e-4;
        var attraction = Math.Max(0, Coupling) + Math.Max(0, Coupling2) + WholeField.Largest;
        return FollowsM2 ? Math.Max(Least, Math.Max(attraction, Math.Min(1, 4 * Math.Abs(energy)))) : 1;
    }

    /// <summary>The mean of e in a state of this energy and m, counted from the bottom of the well.</summary>
    public double MeanHeight(double energy, double m) => energy + Force(m) - m * m / 2;

    /// <summary>The ⟨p²⟩ of a point's start, in exact decimals, but for what its m₂ adds.</summary>
    public decimal MeanSquareP(GridPoint point)
    {
        var meanSquare = 2 * point.Energy + (decimal)Coupling * point.M0 * point.M0 + 2 * (decimal)Field * point.M0;

        // A decimal sum can be a negative zero, whose sign would survive into a division.
        return meanSquare == 0 ? 0 : meanSquare;
    }

    /// <summary>Whether a start with this m₂ has room for a kinetic energy, but for the rounding of m₂.</summary>
    public bool IsPhysical(GridPoint point, double m2 = 0) =>
        Coupling2 == 0 ? MeanSquareP(point) >= 0 : (double)MeanSquareP(point) + Coupling2 * m2 * m2 >= -1e-13;

    /// <summary>The m₂ of lowest energy that any start with this m0 can have.</summary>
    public double BestM2(double m0) => Coupling2 > 0 ? 1 : Math.Max(0, 2 * m0 * m0 - 1);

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

    /// <summary>The speed of a particle after it falls through the deepest potential, that of m = 1.</summary>
    public double SpeedAfterFall(double speed) => Math.Sqrt(speed * speed + 4 * Depth);

    /// <summary>m_qss has no sign, which in a field would hide a response that opposes it.</summary>
    public string? ReversalRemark(double m, double uncertainty) =>
        WholeField.IsSteady && !IsIsotropic && Quenched.Direction * m < -uncertainty ? Reversed : null;

    /// <summary>A theory knows no time, so it takes only a constant drive.</summary>
    private Model WithQuench(SettingReader keys)
    {
        var driven = WithDrive(keys, new(Dt: 1, AverageFrom: 0, TMax: 1));
        keys.Require(
            driven.WholeField.IsSteady,
            Drive.Key,
            "a theory takes only a constant drive, with no shape or frequency; vlasov and n-body take any"
        );
        return driven;
    }

    private static double ReadField(SettingReader keys) => keys.Number(Methods.Keys.Field);

    private static void RefuseCouplings(SettingReader keys)
    {
        const string Others = "equilibrium, linear, vlasov and n-body take other couplings";
        keys.RefuseUnless(CouplingKey, Standard.Coupling, $"this theory holds only for {CouplingKey} = 1; {Others}");
        keys.RefuseUnless(Coupling2Key, Standard.Coupling2, $"this theory holds only for {Coupling2Key} = 0; {Others}");
    }

    private static double ReadThreshold(SettingReader keys, MethodRole role) =>
        keys.Number(Methods.Keys.Threshold with { Min = role == MethodRole.Theory ? 0 : LowestThresholdOfDynamics });
}
