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
        ImmutableArray<PointResult> results =
            [.. tile.Points.TakeWhile((_, i) => i == 0 || clock.Elapsed.TotalSeconds < tile.Budget).Select(Solve)];
        return new(tile.Slot, tile.Id, results, clock.Elapsed.TotalSeconds);

        PointResult Solve(GridPoint point)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                return method.Solve(point, cancellation);
            }
            catch (Exception e)
            {
                cancellation.ThrowIfCancellationRequested();
                Log.Debug(e, "{Method:l} threw at {Point:l}", method.Name, point);
                var note = $"{e.GetType().Name}: {e.Message.ReplaceLineEndings(" ")}";
                return PointResult.Failed(note[..Math.Min(note.Length, MaxNote)]);
            }
        }
    }
}
