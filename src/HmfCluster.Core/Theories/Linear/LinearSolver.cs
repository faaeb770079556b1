using System.Numerics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.Theories.Linear;

/// <summary>
/// The method <c>linear</c>: how fast each harmonic of a homogeneous start grows or decays, and at what frequency.
/// </summary>
internal sealed class LinearSolver(Model beforeQuench, Family family) : ISolver
{
    /// <summary>A start up to this counts as homogeneous.</summary>
    public const decimal HighestM0 = 0.01m;

    /// <summary>So it does with higher harmonics up to this. Those of a waterbag are as large as its m0.</summary>
    private const double HighestHarmonic = 0.02;

    /// <summary>A start at rest is taken as this warm, which leaves the cold rates right to ten digits.</summary>
    private const double Coldest = 1e-14;

    private static readonly ImmutableArray<(string Rate, string Frequency)> Columns =
    [
        ("growth_rate", "frequency"),
        ("growth_rate_2", "frequency_2"),
    ];

    private readonly Model model = beforeQuench.Quenched;
    private readonly Lazy<Response> response = new(() => Response.ForShape(family.P));
    private readonly Lazy<Response> blurred = new(() => Response.ForShape(family.P, isBlurred: true));

    public static MethodKind Kind { get; } =
        new("linear", 2, MethodRole.Theory, Configure)
        {
            Corrections = [new(new(1, 4), "a table's corners, or a start with clusters, could decide the stability")],
        };

    public Model Model => beforeQuench;

    Family ISolver.Family => family;

    /// <summary>The ε below which each harmonic of a homogeneous start grows. Null if it grows at none.</summary>
    public static Func<Model, int, double?> ThresholdsOf(Shape shape)
    {
        var response = Response.ForShape(shape);
        var ofAttraction = new Lazy<double?>(() => Dispersion.Threshold(response, sign: 1));
        var ofRepulsion = new Lazy<double?>(() => Dispersion.Threshold(response, sign: -1));
        return (model, k) =>
        {
            var coupling = k == 1 ? model.Coupling : model.Coupling2;
            return coupling / 4 / (coupling >= 0 ? ofAttraction : ofRepulsion).Value;
        };
    }

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        if (WhyNotHomogeneous(point) is { } why)
            return PointResult.Unsupported(why);

        var m0 = (double)family.Placed(point, beforeQuench).M0;
        var kinetic = (double)point.Energy + beforeQuench.Field * m0;
        if (kinetic < 0)
            return PointResult.Unsupported("no homogeneous state has so little energy; vlasov can start here");

        var temperature = Math.Max(Coldest, 2 * kinetic);
        var result = Analysed(response.Value, temperature, m0);
        if (!family.HasPTable || AreAlike(result, Analysed(blurred.Value, temperature, m0), temperature))
            return result;

        return result.Doubt("the corners of the table decide this: give it more and smoother rows, or use vlasov-grid");
    }

    private static LinearSolver Configure(SettingReader keys)
    {
        var family = FamilyKeys.ReadUntilted(keys);
        var model = Model.Read(keys, MethodRole.Theory);
        keys.AddColumns(Columns.SelectMany(names => new Quantity[] { new(names.Rate), new(names.Frequency) }));
        return new(model, family);
    }

    /// <summary>Whether two readings of a table give the same stability, response and roots.</summary>
    private static bool AreAlike(PointResult one, PointResult other, double temperature)
    {
        const double Share = 0.02;

        bool HaveAlike(string column) =>
            !(Math.Abs(one.Column(column) - other.Column(column) ?? 0) > Share * Math.Sqrt(temperature));

        return one.MQss.HasValue == other.MQss.HasValue
            && !(Math.Abs(one.MQss - other.MQss ?? 0) > Share * one.MQss)
            && Columns.All(mode => HaveAlike(mode.Rate) && HaveAlike(mode.Frequency));
    }

    private string? WhyNotHomogeneous(GridPoint point)
    {
        var m0 = family.Placed(point, beforeQuench).M0;
        if (m0 > HighestM0)
            return "linear theory needs a homogeneous start, with m0 up to 0.01; vlasov can start here";
        if (family.IsThermal)
        {
            var m2 =
                model.Coupling2 == 0
                    ? 0
                    : EquilibriumSolver.StateOf(beforeQuench with { Drive = null }, (double)point.Energy).M2;
            return Math.Abs(m2) > HighestHarmonic
                ? "the thermal state is not homogeneous here; vlasov can start from it"
                : null;
        }

        if (family.Theta.At(Math.Max((double)m0, Family.SmallestM0)) is not { } angles)
            return family.Theta.OutOfReach;

        double Harmonic(int k) => Math.Abs(angles.Profile.Mean(theta => Math.Cos(k * theta)));
        var strongest = Enumerable.Range(2, 15).MaxBy(Harmonic);
        return Harmonic(strongest) > HighestHarmonic
            ? Invariant(
                $"the start is not homogeneous: its m{strongest} is {Harmonic(strongest):0.##}; vlasov can start here"
            )
            : null;
    }

    private PointResult Analysed(Response reading, double temperature, double m0)
    {
        Mode[] modes =
        [
            ModeOf(reading, 1, model.Coupling, temperature),
            ModeOf(reading, 2, model.Coupling2, temperature),
        ];
        var result = modes.Any(mode => mode.IsUnstable)
            ? PointResult.WithoutM("the start is unstable, so m_qss needs the dynamics")
            : Responding(reading, temperature, m0);
        var rootless = reading.HasDampedRoots
            ? "damped too strongly for a root"
            : $"stable, and {(family.HasPTable ? "a table" : "a shape with an edge")} has no damped roots";
        return modes.Aggregate(result, (filled, mode) => mode.AddTo(filled, rootless));
    }

    private static Mode ModeOf(Response reading, int k, double coupling, double temperature)
    {
        if (coupling == 0)
            return new(k, IsCoupled: false, Root: null, IsUnstable: false);
        var (root, isUnstable) = new Dispersion(reading, coupling / (2 * temperature)).Fastest();
        return new(k, IsCoupled: true, k * Math.Sqrt(temperature) * root, isUnstable);
    }

    /// <summary>A stable start, with the m that the field induces in it.</summary>
    private PointResult Responding(Response reading, double temperature, double m0)
    {
        const double StillLinear = 0.1;
        var ofFree = -reading.At(new(0, 1e-9)).Real / (2 * temperature);
        var m = model.Field == 0 ? 0 : model.Field * ofFree / (1 - model.Coupling * ofFree);
        var result = PointResult
            .Ok(Math.Min(1, Math.Abs(m)))
            .Predicting(model, temperature, m2: 0, Profile.ForMomentum(family.P, temperature).Moment(4))
            .Doubt(
                Math.Abs(m) > StillLinear ? "the response is too strong to be linear: lower field, or use vlasov" : null
            )
            .Remark(model.ReversalRemark(m, uncertainty: 0));
        return beforeQuench.WithQuench(result, m, m0);
    }

    /// <summary>One harmonic, and its ω if a root was found.</summary>
    private sealed record Mode(int K, bool IsCoupled, Complex? Root, bool IsUnstable)
    {
        public PointResult AddTo(PointResult result, string whyRootless)
        {
            if (Root is { } omega)
                return result.With(Columns[K - 1].Rate, omega.Imaginary).With(Columns[K - 1].Frequency, omega.Real);
            if (IsUnstable)
                return result.Doubt($"mode {K} is unstable, but its root was not found: use vlasov-grid");
            return result.Remark(IsCoupled ? $"mode {K} is {whyRootless}" : null);
        }
    }
}
