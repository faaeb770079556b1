using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov.CrossChecked;

namespace HmfCluster.Core.NBody;

/// <summary>Solves an ensemble, and watches each realisation on the way.</summary>
internal sealed class EnsembleTrace(
    NBodySettings settings,
    GridPoint point,
    TraceRequest request,
    CancellationToken cancellation
)
{
    /// <summary>
    /// How many times the longest lifetime the trace goes on, so that it shows the approach to equilibrium.
    /// </summary>
    private const double Beyond = 3;

    /// <summary>So many realisations hold a distribution and a series of their own at a time.</summary>
    private const int Batch = 64;

    /// <summary>Fewer do if they would hold more rows than this.</summary>
    private const int RowsInBatch = 1 << 20;

    /// <summary>A drive, a user's own particles or a measurement may matter at all times alike.</summary>
    private bool IsExperiment => settings is not { Model.Drive: null, Sample: null, Measurements.IsAskedFor: false };

    /// <summary>A relaxation is better seen against log t.</summary>
    private bool IsEven => settings.Measurements.HasSpacing || (IsExperiment && settings.FollowUntil is null);

    public PointTrace Of(int[] numbers, Func<IReadOnlyList<PointResult>, PointResult> gather)
    {
        if (settings.StartAt(point) is not { } start)
            return PointTrace.Only(settings.Family.Refusal(point, settings.Model));

        var fastestLine = start.Steps.FastestLine;
        var rowEnds = RowsToShow(numbers, [.. RowEnds(fastestLine)]);
        var bins = PlaneBins.ForSample(32.0 * settings.Particles * numbers.Length, start.FastestOfPicture);
        var mean = new PhasePlane(bins);
        var series = new EnsembleSeries(IsEven ? rowEnds : [.. BlockRows.Middles(rowEnds)]);
        List<PointResult> results = [];
        RealisationWatcher? first = null;
        foreach (var batch in numbers.Chunk(Math.Clamp(RowsInBatch / rowEnds.Length, 1, Batch)))
        {
            var watchers = Array.ConvertAll(batch, number => new RealisationWatcher(
                settings,
                IsEven ? new EvenRows(rowEnds, settings.Model.Drive) : new BlockRows(rowEnds),
                bins,
                number == numbers[0] ? request : null
            ));
            var solved = new PointResult[batch.Length];
            InParallel(batch.Length, i => solved[i] = Follow(batch[i], watchers[i], until: rowEnds[^1]));
            foreach (var (result, watcher) in solved.Zip(watchers).Where(one => one.First.MQss is not null))
            {
                mean.Add(watcher.TakeMean((PointState?)result.Column(StateColumns.State)), 1.0 / numbers.Length);
                series.Add(watcher.Rows.Finish());
            }

            results.AddRange(solved);
            first ??= watchers[0];
        }

        var gathered = gather(results);
        return gathered.MQss is null
            ? PointTrace.Only(gathered)
            : ToTrace(gathered, series, first!, mean) with
            {
                FastestLine = fastestLine,
            };
    }

    private IEnumerable<double> RowEnds(double fastestLine) =>
        IsEven ? settings.Measurements.RowsFor(fastestLine, settings.End).Values : BlockRows.EndsUntil(settings.End);

    private void InParallel(int count, Action<int> work) =>
        settings.ThreadsAcrossRealisations(request.Threads)(count, work);

    /// <summary>
    /// Each realisation must go on for as long as the slowest needs. Keeping them all until that is known would fill
    /// the memory, so they are first run for their lifetimes alone, until one of them needs every row.
    /// </summary>
    private double[] RowsToShow(int[] numbers, double[] all)
    {
        var lifetimes = new double[numbers.Length];
        var needsAll = settings.FollowUntil is null;
        InParallel(numbers.Length, i =>
        {
            if (needsAll)
                return;
            using var run = new Realisation(settings, point, numbers[i], request.Threads, cancellation);
            while (run.Result is null && Beyond * run.Share < 1)
                run.Advance();
            lifetimes[i] = run.Result?.Column(Lifetime.Crossing) ?? double.PositiveInfinity;
            if (double.IsInfinity(lifetimes[i]))
                needsAll = true;
        });
        var shown = Beyond * lifetimes.Max();
        return needsAll ? all : [.. all.Take(1 + all.Count(end => end < shown))];
    }

    private PointResult Follow(int number, RealisationWatcher watcher, double until)
    {
        using var run = new Realisation(settings, point, number, request.Threads, cancellation) { Watcher = watcher };
        var result = run.Finish();
        if (settings.FollowUntil is not null)
            run.ContinueTo(until);
        return result;
    }

    private PointTrace ToTrace(PointResult result, EnsembleSeries series, RealisationWatcher first, PhasePlane mean)
    {
        var well = (settings.Model with { Field = first.MeanField }).WellOf(mean.Harmonic(1).X, mean.Harmonic(2));
        return new(result, series.Columns, (settings.Window.AverageFrom, settings.Window.TMax), [.. first.Snapshots])
        {
            State = mean.ToSnapshot(double.NaN, well),
            Particles = first.Particles,
            Limits =
                IsEven || settings is not { Model.Drive: null, Sample: null } || !request.WantsFigures
                    ? null
                    : new(
                        Vlasov: CrossCheckedSolver
                            .AtDefaults(settings.Model, settings.Family)
                            .Solve(point, cancellation),
                        Equilibrium: EquilibriumSolver.Magnetisation(settings.Model, (double)point.Energy)
                    ),
        };
    }
}
