using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;
using Serilog;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>Solves one tile on the calling thread.</summary>
internal sealed class TileSolver(Method method, TileProgress progress, CancellationToken cancellation)
{
    private const int MaxNote = 300;

    private readonly List<PointResult> results = [];

    /// <summary>Takes the points in order, at least one, until the tile's budget is spent.</summary>
    public TileSolved Solve(Tile tile)
    {
        var clock = Stopwatch.StartNew();
        foreach (var points in tile.Points.Chunk(method.PointsAtOnce))
        {
            results.AddRange(SolveOrFail(points));
            if (clock.Elapsed.TotalSeconds >= tile.Budget)
                break;
        }
        return new(tile.Slot, tile.Id, [.. results], clock.Elapsed.TotalSeconds);
    }

    /// <summary>A point that throws comes back as failed.</summary>
    private ImmutableArray<PointResult> SolveOrFail(GridPoint[] points)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            if (method.Reporting is { } reporting && points is [var point])
                return [reporting.Solve(point, share => progress.PointsDone = results.Count + share, cancellation)];
            return method.SolveTogether(points, cancellation);
        }
        catch (Exception e)
        {
            cancellation.ThrowIfCancellationRequested();
            // One at a time, so that only the point which throws takes the blame.
            if (points.Length > 1)
                return [.. points.SelectMany(point => SolveOrFail([point]))];
            Log.Debug(e, "{Method:l} threw at {Point:l}", method.Name, points[0]);
            var note = $"{e.GetType().Name}: {e.Message.ReplaceLineEndings(" ")}";
            return [PointResult.Failed(note[..Math.Min(note.Length, MaxNote)])];
        }
    }
}

/// <summary>
/// How far a tile is, if its method says. The slot's thread writes it, and the tile's entity reads it.
/// </summary>
internal sealed class TileProgress
{
    private double pointsDone;

    public double PointsDone
    {
        get => Volatile.Read(ref pointsDone);
        set => Volatile.Write(ref pointsDone, value);
    }
}
