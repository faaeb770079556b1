using System.Diagnostics;
using HmfCluster.Actors.Events;
using HmfCluster.Core;
using HmfCluster.Storage;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>Solves one tile on the calling thread.</summary>
internal sealed class TileSolver(KnownMethods methods, Memory memory, TileProgress progress, SlotWork work)
{
    private const int MaxNote = 300;

    private readonly List<PointResult> results = [];
    private readonly Stopwatch clock = new();

    /// <summary>What its points took before their saves, which belongs to their cost.</summary>
    private double earlierSeconds;

    /// <summary>Takes the points in order, at least one, until the tile's budget is spent.</summary>
    public TileSolved Solve(Tile tile)
    {
        clock.Start();
        foreach (var point in tile.Points)
        {
            results.Add(SolveOrFail(tile, point));
            if (clock.Elapsed.TotalSeconds >= tile.Budget)
                break;
        }
        return new(tile.Slot, tile.Id, [.. results], earlierSeconds + clock.Elapsed.TotalSeconds);
    }

    private PointResult SolveLong(Method method, GridPoint point, bool hasSave)
    {
        var solving = new LongPoint(method, point, work);
        void Report(double share) =>
            progress.SoFar = new(
                results.Count + share,
                earlierSeconds + solving.EarlierSeconds + clock.Elapsed.TotalSeconds
            );
        var result = solving.Solve(hasSave, Report);
        earlierSeconds += solving.EarlierSeconds;
        return result;
    }

    /// <summary>A point that throws comes back as failed.</summary>
    private PointResult SolveOrFail(Tile tile, GridPoint point)
    {
        try
        {
            work.Ending.ThrowIfCancellationRequested();
            var method = methods.For(tile);
            PointResult Solve() =>
                method.LongSolver is null ? method.Solve(point, work.Ending) : SolveLong(method, point, tile.HasSaves);
            return memory.Lend(method, Solve, work.Ending);
        }
        catch (Exception e)
        {
            work.Ending.ThrowIfCancellationRequested();
            Event.PointFailed.Log(point).Debug(e, "The method threw at {Point:l}", point);
            var note = e is InputException ? e.Message : $"{e.GetType().Name}: {e.Message.ReplaceLineEndings(" ")}";
            return PointResult.Failed(note[..Math.Min(note.Length, MaxNote)]);
        }
    }
}

/// <summary>
/// How far a tile is, if its method says. The slot's thread writes it, and the tile's entity reads it.
/// </summary>
internal sealed class TileProgress
{
    private readonly Lock gate = new();

    public Effort SoFar
    {
        get
        {
            lock (gate)
                return field;
        }
        set
        {
            lock (gate)
                field = value;
        }
    }
}
