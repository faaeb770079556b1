using System.Diagnostics;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Saves;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;

namespace HmfCluster.Actors.Slots;

/// <summary>Takes one point from its last save to its result, and saves it on the way.</summary>
/// <param name="method">One that has a <see cref="Method.LongSolver"/>.</param>
/// <param name="point">Must be physical.</param>
/// <param name="work">What its slot lends it, and tells it.</param>
internal sealed class LongPoint(Method method, GridPoint point, SlotWork work)
{
    /// <summary>Less work than this is not worth a save.</summary>
    private static readonly TimeSpan ShortWork = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(5);

    private readonly Stopwatch sinceSave = new();

    /// <summary>What the point had taken at the save that it went on from.</summary>
    public double EarlierSeconds { get; private set; }

    private SaveKey Key => new(method.Key, point);

    /// <param name="hasSave">Whether to ask for one.</param>
    /// <param name="report">Hears what share is done.</param>
    /// <exception cref="OperationCanceledException">The tile was abandoned, or the node is stopping.</exception>
    public PointResult Solve(bool hasSave, Action<double> report)
    {
        using var run = method.LongSolver!.Begin(point, work.Threads, work.Abandoned);
        if (hasSave)
            Restore(run);

        var clock = Stopwatch.StartNew();
        sinceSave.Start();
        while (true)
        {
            run.Advance();
            if (run.Result is { } result)
                return result;
            report(run.Share);

            var isStopping = work.Stopping.IsCancellationRequested;
            if (sinceSave.Elapsed >= (isStopping ? ShortWork : work.Saving.Interval))
                Save(run, EarlierSeconds + clock.Elapsed.TotalSeconds);
            if (isStopping)
                throw new OperationCanceledException();
        }
    }

    /// <summary>It waits out a fault, as starting again could lose days.</summary>
    private void Restore(ILongRun run)
    {
        while (true)
        {
            try
            {
                if (work.Saving.Saves.Restore(Key, run, work.Ending) is not { } label)
                    return;
                EarlierSeconds = label.Seconds;
                Event
                    .SaveResumed.Log(point)
                    .Information(
                        "{Method:l} at {Point:l} goes on from its save at {Share:0.0%}",
                        method.Name,
                        point,
                        label.Share
                    );
                return;
            }
            catch (Exception e) when (e is IOException or InvalidDataException)
            {
                Event
                    .SaveFailed.Log(point)
                    .Warning("Could not fetch the save of {Point:l} ({Why:l}); trying again", point, e.Message);
                work.Ending.WaitHandle.WaitOne(BetweenTries);
                work.Ending.ThrowIfCancellationRequested();
            }
        }
    }

    private void Save(ILongRun run, double seconds)
    {
        try
        {
            Event.Saving.Log(point).Debug("Saving {Method:l} at {Point:l}", method.Name, point);
            work.Saving.Saves.Put(new(Key, run.Share, seconds), run, work.Abandoned);
            Event
                .Saved.Log(point)
                .Debug("Saved {Method:l} at {Point:l} at {Share:0.0%}", method.Name, point, run.Share);
        }
        catch (IOException e)
        {
            Event
                .SaveFailed.Log(point)
                .Warning(
                    "Could not save {Method:l} at {Point:l}: {Why:l}. Any earlier save stands",
                    method.Name,
                    point,
                    e.Message
                );
        }

        sinceSave.Restart();
    }
}

/// <summary>What a slot gives the tile that it solves.</summary>
/// <param name="Saving">Where long points are saved, and how often.</param>
/// <param name="Threads">The node's idle ones, with the slot's own.</param>
/// <param name="Abandoned">Nobody wants the tile any more.</param>
/// <param name="Stopping">The node is about to end, and waits for the saves.</param>
/// <param name="Ending">Is set as soon as either of those is.</param>
internal sealed record SlotWork(
    Saving Saving,
    Threads Threads,
    CancellationToken Abandoned,
    CancellationToken Stopping,
    CancellationToken Ending
);
