using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov.CrossChecked;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.NBody;

/// <summary>
/// Solves an ensemble, and watches each realisation on the way. The rows grow with t, so a run of any length has a few
/// hundred.
/// </summary>
internal sealed class EnsembleTrace(
    NBodySettings settings,
    GridPoint point,
    TraceRequest request,
    CancellationToken cancellation
)
{
    private const double RowGrowth = 1.04;

    /// <summary>
    /// How many times the longest lifetime the trace goes on, so that it shows the approach to equilibrium.
    /// </summary>
    private const double Beyond = 3;

    /// <summary>So many realisations hold a distribution of their own at a time.</summary>
    private const int Batch = 256;

    private readonly double[] rowEnds = [.. RowEnds(settings.End)];

    public PointTrace Of(int[] numbers, Func<IReadOnlyList<PointResult>, PointResult> gather)
    {
        if (settings.Family.At(point, settings.Model) is not { } start)
            return PointTrace.Only(settings.Family.Refusal(point, settings.Model));

        var bins = PlaneBins.ForSample(32.0 * settings.Particles * numbers.Length, start.FastestOfPicture);
        var mean = new PhasePlane(bins);
        List<Member> members = [];
        try
        {
            foreach (var batch in numbers.Chunk(Batch))
            {
                var solved = new Member[batch.Length];
                InParallel(batch.Length, i => solved[i] = Solve(batch[i], bins, isFirst: batch[i] == numbers[0]));
                members.AddRange(solved);
                foreach (var plane in solved.Select(MeanOf).OfType<PhasePlane>())
                    mean.Add(plane, 1.0 / numbers.Length);
            }

            var result = gather(members.ConvertAll(member => member.Result));
            return result.MQss is null ? PointTrace.Only(result) : ToTrace(result, members, mean);
        }
        finally
        {
            members.ForEach(member => member.Run?.Dispose());
        }
    }

    /// <summary>
    /// The first row is t = 0 alone. The last takes in what is left, which alone could be too short to average.
    /// </summary>
    private static IEnumerable<double> RowEnds(double last)
    {
        for (var end = 0.0; end * RowGrowth < last; end = Math.Max(end + 1, end * RowGrowth))
            yield return end;
        yield return last;
    }

    private static PhasePlane? MeanOf(Member member) =>
        member.Watcher.TakeMean(isCluster: member.Result.Column(StateColumns.State) == (int)StateKind.Magnetised);

    private void InParallel(int count, Action<int> work) =>
        settings.ThreadsAcrossRealisations(request.Threads)(count, work);

    /// <summary>One that is followed keeps its particles, as it must go on for as long as the slowest needs.</summary>
    private Member Solve(int number, PlaneBins bins, bool isFirst)
    {
        var watcher = new RealisationWatcher(settings, rowEnds, bins, isFirst ? request : null);
        var run = new Realisation(settings, point, number, request.Threads, cancellation) { Watcher = watcher.See };
        var isKept = false;
        try
        {
            var result = run.Finish();
            isKept = settings.FollowUntil is not null;
            return new(result, watcher, isKept ? run : null);
        }
        finally
        {
            if (!isKept)
                run.Dispose();
        }
    }

    private PointTrace ToTrace(PointResult result, List<Member> members, PhasePlane mean)
    {
        var longest = members.Max(member => member.Result.Column(Lifetime.Crossing) ?? double.PositiveInfinity);
        var rows = Math.Min(rowEnds.Length, 1 + rowEnds.Count(end => end < Beyond * longest));
        InParallel(members.Count, i => members[i].Run?.ContinueTo(rowEnds[rows - 1]));

        var first = members[0].Watcher;
        var force = settings.Model.Force(mean.Magnetisation().X);
        return new(
            result,
            Series(members, rows),
            (settings.Window.AverageFrom, settings.Window.TMax),
            [.. first.Snapshots]
        )
        {
            State = mean.ToSnapshot(double.NaN, force),
            Particles = first.Particles,
            Limits = new(
                Vlasov: CrossCheckedSolver.AtDefaults(settings.Model, settings.Family).Solve(point, cancellation),
                Equilibrium: EquilibriumSolver.Magnetisation(settings.Model, (double)point.Energy)
            ),
        };
    }

    /// <summary>
    /// The means over the ensemble, but for the components of m, whose direction is each realisation's own.
    /// </summary>
    private ImmutableArray<Column> Series(List<Member> members, int rows)
    {
        Column Over(IEnumerable<Member> chosen, string name, int place, Func<IEnumerable<double>, double> statistic) =>
            new(
                name,
                [
                    .. Enumerable
                        .Range(0, rows)
                        .Select(row => statistic(chosen.Select(one => one.Watcher.Rows[row][place]))),
                ]
            );

        var columns = RealisationWatcher
            .Columns.Select(
                (column, place) =>
                    Over(column.Name is "mx" or "my" ? members[..1] : members, column.Name, place, Enumerable.Average)
            )
            .ToList();
        return
        [
            new("t", [.. rowEnds[..rows].Zip(rowEnds.Prepend(0), (end, begin) => (begin + end) / 2)]),
            columns[0],
            Over(members, Column.Spread, place: 0, Statistics.StandardDeviation),
            .. columns[1..],
        ];
    }

    private sealed record Member(PointResult Result, RealisationWatcher Watcher, Realisation? Run);
}
