using System.Diagnostics.CodeAnalysis;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core;

/// <summary>
/// A way to find the quasi-stationary magnetisation, with all its settings. Immutable, and safe to share among threads.
/// </summary>
public sealed class Method
{
    private readonly ISolver solver;
    private readonly ImmutableArray<Correction> ownCorrections;
    private readonly ImmutableArray<Measurement> knownMeasurements;

    internal Method(MethodKind kind, SettingReader keys, ISolver solver)
    {
        GivenKeys = keys.GivenKeys;
        Remarks = keys.Remarks;
        Kind = kind;
        Settings = keys.Resolved;
        NumericsVersion = kind.NumericsVersion + keys.Corrections.Length;
        ownCorrections = keys.Corrections;
        knownMeasurements = keys.Measurements;
        AddedColumns = keys.AddedColumns;
        TakesM0 = !Settings.Any(one => one is ("family", Setting.Text { Value: ThermalStart.Name }));
        this.solver = solver;
        Definition = MethodDefinition.FromMethod(this).ToJson();
    }

    /// <summary>The same method on a user's own particles.</summary>
    private Method(Method drawing, Sample sample)
    {
        Kind = drawing.Kind;
        Settings = OwnParticles.SettingsOf(drawing, sample);
        NumericsVersion = drawing.NumericsVersion;
        AddedColumns = drawing.AddedColumns;
        TakesM0 = true;
        HasOwnParticles = true;
        solver = ((NBodySolver)drawing.solver).From(sample);
        Definition = MethodDefinition.FromMethod(this).ToJson();
    }

    /// <summary>Every method by its name, with the keys that it takes.</summary>
    public static IReadOnlyDictionary<string, ImmutableArray<MethodKey>> Available =>
        MethodCatalog.Standard.Kinds.ToDictionary(
            kind => kind.Name,
            kind =>
                ImmutableArray.CreateRange(kind.KeysWith(MethodCatalog.Standard.Measurements), key => new MethodKey(
                    key
                )),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>The method's name, as in a sweep file.</summary>
    public string Name => Kind.Name;

    /// <summary>The names that <see cref="PointResult.Column"/> takes for its results, in a table's order.</summary>
    public ImmutableArray<string> Columns => [.. Layout.NumberColumns.Select(column => column.Name)];

    /// <summary>When each result's <see cref="PointResult.Series"/> has m. Empty unless it measures one.</summary>
    public ImmutableArray<double> SeriesTimes => [.. KeptTimes?.Values ?? []];

    internal MethodKind Kind { get; }

    /// <summary>That of its kind, and one more for each correction that only its settings meet.</summary>
    internal int NumericsVersion { get; }

    /// <summary>
    /// Every setting, defaults filled in, in a fixed order. A key that is chosen per point is absent.
    /// </summary>
    internal ImmutableArray<(string Key, Setting Value)> Settings { get; }

    /// <summary>The keys that the user named, whatever their values.</summary>
    internal ImmutableArray<string> GivenKeys { get; } = [];

    /// <summary>For the log of a sweep.</summary>
    internal ImmutableArray<string> Remarks { get; } = [];

    /// <summary>Whether it follows particles that it was given, at the one point that they have.</summary>
    internal bool HasOwnParticles { get; }

    /// <summary>The settings that are shape tables.</summary>
    internal IEnumerable<(string Key, Setting.Table Table)> Tables =>
        from setting in Settings
        where FamilyKeys.Tables.Contains(setting.Key)
        select (setting.Key, (Setting.Table)setting.Value);

    /// <summary>Canonical JSON of name, numerics version and settings. Equal definitions give equal results.</summary>
    internal string Definition { get; }

    /// <summary>A short name for its <see cref="Definition"/>, in tiles and in the names of saves.</summary>
    internal string Key => field ??= MethodDefinition.KeyOf(Definition);

    /// <summary>The columns that only its settings give it. They come last.</summary>
    internal ImmutableArray<Quantity> AddedColumns { get; }

    /// <summary>The columns of the measurements that <c>measure</c> names.</summary>
    internal IEnumerable<Quantity> Measured =>
        from measurement in knownMeasurements
        from column in measurement.Quantities
        where AddedColumns.Any(added => added.Name == column.Name)
        select column;

    internal Layout Layout
    {
        get
        {
            Quantity[] later = [.. StateColumns.QuantitiesIn(Model), .. Kind.Parameters, .. AddedColumns];
            Quantity Own(Quantity one) => Kind.OwnErrors.Contains(one.Name) ? one.WithLateError() : one;
            return new(Kind.Quantities, [.. later.Select(Own)]);
        }
    }

    /// <summary>Null for a method that takes no start, or knows only its moments.</summary>
    internal Family? Family => solver.Family;

    /// <summary>False if its start is the thermal state of each energy.</summary>
    internal bool TakesM0 { get; }

    internal Model Model => solver.Model;

    /// <summary>See <see cref="ISolver.RelativeCost"/>. For an ensemble it is that of one realisation.</summary>
    internal double RelativeCost => solver.RelativeCost;

    /// <summary>When its results have m. Null unless it measures a series.</summary>
    internal SeriesTimes? KeptTimes => solver.Measurements.KeptTimes;

    /// <summary>Null unless its points can be watched and saved on their way.</summary>
    internal ILongSolver? LongSolver => solver as ILongSolver;

    /// <summary>How many <see cref="Members"/> it has.</summary>
    internal int MemberCount => MethodDefinition.FromMethod(this).MemberCount;

    /// <summary>The most scratch memory that one point takes.</summary>
    internal long ScratchBytes => solver.ScratchBytes;

    /// <summary>Creates a method from the name and keys that a sweep file's <c>[[map]]</c> takes.</summary>
    /// <param name="name">For example <c>"nlo"</c> or <c>"vlasov"</c>.</param>
    /// <param name="settings">
    /// For example <c>("family", "gaussian"), ("t_max", 400)</c>. Other keys keep their defaults.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name, a key or a value is not valid. The message lists every fault.
    /// </exception>
    public static Method Create(string name, params (string Key, Setting Value)[] settings) =>
        TryCreate(name, settings, out var method, out var errors)
            ? method
            : throw new ArgumentException(string.Join("; ", errors));

    /// <summary>Creates a method as <see cref="Create"/> does, or says why it cannot.</summary>
    /// <param name="name">The method's name.</param>
    /// <param name="settings">Its keys.</param>
    /// <param name="method">Null if there is a fault.</param>
    /// <param name="errors">A sentence for each fault.</param>
    public static bool TryCreate(
        string name,
        IEnumerable<(string Key, Setting Value)> settings,
        [NotNullWhen(true)] out Method? method,
        out ImmutableArray<string> errors
    )
    {
        (method, var faults) = MethodCatalog.Standard.Build(name, settings);
        errors = [.. faults.Select(fault => fault.Message)];
        return method is not null;
    }

    /// <summary>Whether its start can have this m0 and energy, with its own field and couplings.</summary>
    /// <param name="point">The family <c>equilibrium</c> ignores its m0.</param>
    public bool IsPhysical(GridPoint point) =>
        HasOwnParticles
        || (TakesM0 ? Model.IsPhysical(point, M2Of((double)point.M0)) : ThermalStart.Exists(Model, point));

    /// <summary>Solves one point on the calling thread. The same point always gives the same result.</summary>
    /// <param name="point">
    /// The initial magnetisation and energy. The family <c>equilibrium</c> ignores the first.
    /// </param>
    /// <param name="cancellation">Ends a long solve early.</param>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public PointResult Solve(GridPoint point, CancellationToken cancellation = default) =>
        IsPhysical(point) ? Read(point, solver.Solve(point, cancellation)) : PointResult.Unphysical;

    /// <summary>
    /// Solves one point as <see cref="Solve"/> does, and keeps m(t). That takes several times as long.
    /// </summary>
    /// <param name="point">
    /// The initial magnetisation and energy. The family <c>equilibrium</c> ignores the first.
    /// </param>
    /// <param name="cancellation">Ends a long solve early.</param>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public PointHistory SolveWithHistory(GridPoint point, CancellationToken cancellation = default) =>
        new(Trace(point, new() { WantsFigures = false }, cancellation));

    /// <summary>
    /// Follows your own particles with <c>n-body</c>, on the calling thread. They are used as they are: not rescaled,
    /// centred or mirrored. The result's columns <c>"m0"</c> and <c>"energy"</c> are measured from them.
    /// </summary>
    /// <param name="theta">The angle of each particle, in radians.</param>
    /// <param name="p">The momentum of each.</param>
    /// <param name="cancellation">Ends a long solve early.</param>
    /// <exception cref="ArgumentException">
    /// The arrays differ in length, a value is not a number, or the method or one of its keys contradicts them.
    /// </exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public PointResult SolveFrom(
        ReadOnlySpan<double> theta,
        ReadOnlySpan<double> p,
        CancellationToken cancellation = default
    )
    {
        var (method, point) = From(SampleOf(theta, p));
        return WithPoint(method.Solve(point, cancellation), point);
    }

    /// <summary>
    /// Follows your own particles as <see cref="SolveFrom"/> does, and keeps m(t) and the final particles.
    /// </summary>
    /// <inheritdoc cref="SolveFrom"/>
    public PointHistory SolveFromWithHistory(
        ReadOnlySpan<double> theta,
        ReadOnlySpan<double> p,
        CancellationToken cancellation = default
    )
    {
        var (method, point) = From(SampleOf(theta, p));
        var trace = method.Trace(point, new() { WantsFigures = false }, cancellation);
        return new(trace with { Result = WithPoint(trace.Result, point) });
    }

    /// <summary>The method that follows these particles, and the point that they have.</summary>
    /// <exception cref="ArgumentException">There are <see cref="OwnParticles.Problems"/>.</exception>
    internal (Method Method, GridPoint Point) From(Sample sample) =>
        string.Join("; ", OwnParticles.Problems(this, sample)) is { Length: > 0 } problems
            ? throw new ArgumentException(problems)
            : (new(this, sample), OwnParticles.PointOf(this, sample));

    /// <summary>The point as a table shows it: with the m0 of its start, if it takes none.</summary>
    internal GridPoint Shown(GridPoint point) =>
        TakesM0 || !IsPhysical(point) ? point : ThermalStart.Placed(Model, point);

    /// <summary>The energy of a start at rest, below which points are unphysical.</summary>
    internal double LowestEnergy(double m0) => Model.Energy(meanSquareP: 0, m0, M2Of(Math.Clamp(m0, 0, 1)));

    /// <summary>The result of <see cref="Solve"/>, with the history that led to it.</summary>
    internal PointTrace Trace(GridPoint point, TraceRequest? request = null, CancellationToken cancellation = default)
    {
        if (!IsPhysical(point))
            return PointTrace.Only(PointResult.Unphysical);

        var trace = solver.Trace(point, request ?? new(), cancellation);
        return trace with { Result = Read(point, trace.Result) };
    }

    /// <summary>
    /// Completes a result with what needs no run, and so never makes a stored one stale. Reading twice changes nothing.
    /// </summary>
    internal PointResult Read(GridPoint point, PointResult result)
    {
        if (!result.IsSolved)
            return result;
        var judged = result.WithState(Model, solver.OrdersOf(result));
        return solver.ChangeOfStart(point) is { } change ? judged.WithoutRemark(change).Remark(change) : judged;
    }

    /// <summary>The result of <see cref="Solve"/>, on more threads if the method can use them.</summary>
    internal PointResult SolveOn(Threads threads, GridPoint point) =>
        IsPhysical(point) ? Read(point, solver.SolveOn(threads, point, default)) : PointResult.Unphysical;

    /// <summary>
    /// The methods that a sweep runs and stores for this one: an ensemble's realisations, or else itself. They lack the
    /// keys that only read a run.
    /// </summary>
    internal ImmutableArray<Method> Members() =>
        [
            .. MethodDefinition
                .FromMethod(this)
                .Members()
                .Select(member => member.Settings == Settings ? this : Rebuilt(member.Settings)),
        ];

    /// <summary>The results at the points that all <see cref="Members"/> have finished, from those of each.</summary>
    internal IReadOnlyDictionary<GridPoint, PointResult> Gather(
        IReadOnlyList<IReadOnlyDictionary<GridPoint, PointResult>> members
    )
    {
        if (solver is not IEnsembleSolver ensemble)
            return members[0];

        return members[0]
            .Keys.Where(point => members.All(member => member.ContainsKey(point)))
            .ToDictionary(
                point => point,
                point => ensemble.Gather(point, [.. members.Select(member => member[point])])
            );
    }

    /// <summary>What has been corrected since a version, in order. Null if that is newer, or too old to tell.</summary>
    internal ImmutableArray<Correction>? CorrectionsSince(int version)
    {
        var all = Kind.Corrections.Concat(ownCorrections).OrderBy(correction => correction.Release).ToList();
        var count = NumericsVersion - version;
        return count >= 0 && count <= all.Count ? [.. all.TakeLast(count)] : null;
    }

    /// <summary>A method of the same kind with these keys alone. Null if they are not valid.</summary>
    internal Method? WithKeys(IEnumerable<(string Key, Setting Value)> settings) =>
        (new MethodCatalog([Kind]) { Measurements = knownMeasurements }).Build(Name, settings).Method;

    private static Sample SampleOf(ReadOnlySpan<double> theta, ReadOnlySpan<double> p)
    {
        if (theta.Length != p.Length)
            throw new ArgumentException($"there are {theta.Length} angles, but {p.Length} momenta");
        var sample = new Sample();
        for (var i = 0; i < theta.Length; i++)
        {
            if (sample.Problem(theta[i], p[i]) is { } problem)
                throw new ArgumentException($"at index {i}: {problem}");
            sample.Add(theta[i], p[i]);
        }

        return sample;
    }

    private static PointResult WithPoint(PointResult result, GridPoint point) =>
        result.With("m0", (double)point.M0).With("energy", (double)point.Energy);

    /// <summary>That of the start, where it changes the energy. A method without one allows any.</summary>
    private double M2Of(double m0) => Model.Coupling2 == 0 ? 0 : solver.Family?.M2At(m0) ?? Model.BestM2(m0);

    private Method Rebuilt(ImmutableArray<(string Key, Setting Value)> settings)
    {
        var keys = new SettingReader(settings) { Measurements = knownMeasurements };
        var configured = Kind.Configure(keys);
        return new(Kind, keys, configured);
    }
}
