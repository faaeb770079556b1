using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;
using Serilog;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

internal static class TileSolver
{
    private const int MaxNote = 300;

    /// <summary>
    /// Solves the tile's points in order, at least one, until its budget is spent. A point that throws comes back as failed.
    /// </summary>
    public static TileSolved Solve(Method method, Tile tile, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var groups = tile.Points.Chunk(method.PointsAtOnce).TakeWhile((_, i) => i == 0 || clock.Elapsed.TotalSeconds < tile.Budget);
        ImmutableArray<PointResult> results = [.. groups.SelectMany(Solve)];
        return new(tile.Slot, tile.Id, results, clock.Elapsed.TotalSeconds);

        IEnumerable<PointResult> Solve(GridPoint[] points)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                return method.SolveTogether(points, cancellation);
            }
            catch (Exception e)
            {
                cancellation.ThrowIfCancellationRequested();

                // One at a time, so that only the point which throws takes the blame.
                if (points.Length > 1)
                    return points.Chunk(1).SelectMany(Solve);
                Log.Debug(e, "{Method:l} threw at {Point:l}", method.Name, points[0]);
                var note = $"{e.GetType().Name}: {e.Message.ReplaceLineEndings(" ")}";
                return [PointResult.Failed(note[..Math.Min(note.Length, MaxNote)])];
            }
        }
    }
}
