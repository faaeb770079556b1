using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The method <c>pendula</c>. It spreads each particle of the start along its orbit in a fixed force b = m + field, and
/// takes the largest m that this reproduces.
/// </summary>
internal sealed class PendulaSolver(Model model, Family family) : ISolver
{
    /// <summary>
    /// No shape but the uniform one reaches m0 = 0. This is too small to show beside the response to any field.
    /// </summary>
    private const double SmallestM0 = 1e-9;

    /// <summary>The trial values of m from the top down, closer near zero.</summary>
    private static readonly ImmutableArray<double> Trials =
    [
        .. Enumerable.Range(1, 64).Select(i => i * i / 4096.0).Reverse(),
    ];

    public static MethodKind Kind { get; } = new("pendula", 2, MethodRole.Theory, keys =>
        {
            var family = Family.Read(keys);
            return new PendulaSolver(Model.Read(keys), family);
        });

    public Model Model => model;

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        if (family.At(point, model, SmallestM0) is not { } start)
            return Family.OutOfReach;

        var meanCosine = OrbitTable.MeanCosineOf(start);
        var m = LargestRoot(trial => meanCosine(model.Force(trial)) - trial);
        return PointResult.Of(Math.Abs(m)).Remark(model.ReversalRemark(m, uncertainty: 0));
    }

    /// <summary>
    /// In a field there is always a root above m = −field, where the force and so the mean cosine vanish.
    /// </summary>
    private double LargestRoot(Func<double, double> excess)
    {
        var trials = model.HasPhases ? Trials : Trials.Add(-model.Field);
        return trials
            .Zip(trials.Skip(1))
            .Where(bracket => excess(bracket.Second) > 0)
            .Select(bracket => Roots.Between(excess, low: bracket.Second, high: bracket.First))
            .FirstOrDefault(0);
    }
}
