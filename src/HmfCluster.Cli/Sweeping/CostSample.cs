using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Cli.Sweeping;

/// <summary>The seconds that a point takes on one thread, as timed on a few.</summary>
internal sealed record CostSample(double Seconds, Bound Bound = Bound.None)
{
    private static readonly TimeSpan SamplingTime = TimeSpan.FromSeconds(1);

    /// <summary>How long a point is given that does not say how far it is.</summary>
    private static readonly TimeSpan LongestSample = TimeSpan.FromSeconds(5);

    /// <summary>One that does is watched this long, once it has started.</summary>
    private static readonly TimeSpan WatchingTime = TimeSpan.FromSeconds(3);

    public static CostSample Take(Method method, ReadOnlyMemory<GridPoint> points)
    {
        List<CostSample> samples = [];
        var clock = Stopwatch.StartNew();
        // A lone point is solved again, as the first time includes compiling the solver.
        while (samples.Count < Math.Max(points.Length, 4) && clock.Elapsed < SamplingTime)
        {
            var point = points.Span[(int)((0.5 + Spread.Place(samples.Count)) % 1 * points.Length)];
            samples.Add(method.LongSolver is { } solver ? Watch(solver, point) : Time(method, point));
        }
        var later = samples[(samples.Count / 2)..];
        return new(later.Average(sample => sample.Seconds), later.Max(sample => sample.Bound));
    }

    private static CostSample Time(Method method, GridPoint point)
    {
        using var patience = new CancellationTokenSource(LongestSample);
        var clock = Stopwatch.StartNew();
        try
        {
            method.Solve(point, patience.Token);
            return new(clock.Elapsed.TotalSeconds);
        }
        catch (OperationCanceledException)
        {
            return new(clock.Elapsed.TotalSeconds, Bound.Lower);
        }
    }

    /// <summary>A point that does not end in time is judged by its pace.</summary>
    private static CostSample Watch(ILongSolver solver, GridPoint point)
    {
        var clock = Stopwatch.StartNew();
        using var run = solver.Begin(point, LongRuns.OnThisThread, CancellationToken.None);

        // The first advance draws the particles.
        run.Advance();
        var begun = clock.Elapsed;
        while (run.Result is null && (clock.Elapsed - begun < WatchingTime || run.Share == 0))
            run.Advance();
        if (run.Result is not null)
            return new(clock.Elapsed.TotalSeconds);
        var estimate = begun.TotalSeconds + (clock.Elapsed - begun).TotalSeconds / run.Share;
        return new(estimate, solver.MayEndEarly ? Bound.Upper : Bound.None);
    }
}

/// <summary>What kind of estimate a time is. In a sum, the last of these prevails.</summary>
internal enum Bound
{
    None,
    Upper,
    Lower,
}
