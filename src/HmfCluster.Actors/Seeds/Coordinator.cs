using System.Diagnostics;
using Akka.Actor;
using HmfCluster.Actors.Events;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepCommand;

namespace HmfCluster.Actors.Seeds;

/// <summary>
/// Feeds events to the scheduler, carries out its commands, and commits results in groups, off its own thread.
/// </summary>
internal sealed class Coordinator : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// With no results to commit, progress is still committed this often, so that a status shows who is there.
    /// </summary>
    private const double RefreshSeconds = 5;

    /// <summary>
    /// With this many results waiting for a busy disk, events wait too. That bounds memory, and what a kill can lose.
    /// </summary>
    private const int MaxUnsaved = 10_000;

    private readonly Wiring wiring;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private Schedule schedule;
    private bool committing;
    private double lastCommit = double.NegativeInfinity;
    private bool stopping;
    private Loss? loss;

    public Coordinator(Schedule start, Wiring wiring)
    {
        schedule = start;
        this.wiring = wiring;
        Receive<SweepEvent.TimePassed>(_ => IsBehind, _ => { });
        Receive<SweepEvent>(_ => IsBehind, _ => Stash.Stash());
        Receive<SweepEvent>(Handle);
        Receive<Stop>(stop =>
        {
            stopping = true;
            loss = Loss.AtStop(schedule, stoppedAt: clock.Elapsed.TotalSeconds - stop.SecondsAgo, stop.HasRefusedSave);
            schedule = schedule.Halted();
            Commit();
        });
        Receive<Committed>(OnCommitted);
        Receive<Status.Failure>(failure =>
            Fail(failure.Cause is AggregateException { InnerException: { } inner } ? inner : failure.Cause)
        );
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    private bool IsBehind => committing && wiring.Store.UnsavedCount >= MaxUnsaved;

    private bool IsEnding => stopping || schedule.IsFinished;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Tick), new SweepEvent.TimePassed(), TimeSpan.Zero, Tick);

    /// <summary>
    /// A restart would begin again from the first schedule, so a fault ends the sweep, which the checkpoint can resume.
    /// </summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception e)
        {
            Fail(e);
            return true;
        }
    }

    protected override void PostStop() =>
        wiring.Outcome.TrySetException(new InvalidOperationException("the coordinator stopped"));

    private void Handle(SweepEvent e)
    {
        if (!IsEnding)
            Step(e);

        if (e is SweepEvent.NodeJoined or SweepEvent.NodeLeft or SweepEvent.NodeLost or SweepEvent.PointSaved)
            lastCommit = double.NegativeInfinity;
        var hasNews = wiring.Store.UnsavedCount > 0 || clock.Elapsed.TotalSeconds - lastCommit > RefreshSeconds;
        if (IsEnding || wiring.Store.UnsavedCount >= MaxUnsaved || (hasNews && e is SweepEvent.TimePassed))
            Commit();
    }

    /// <summary>The checkpoint's answers follow at once, so that no result can come in between.</summary>
    private void Step(SweepEvent first)
    {
        var events = new Queue<SweepEvent>([first]);
        while (events.TryDequeue(out var e))
        {
            (schedule, var commands) = Scheduler.Step(schedule, e, clock.Elapsed.TotalSeconds);
            foreach (var command in commands)
            {
                if (command is Recall(var batch))
                    events.Enqueue(wiring.Store.Recall(batch));
                else
                    CarryOut(command);
            }
        }
    }

    private void CarryOut(SweepCommand command)
    {
        switch (command)
        {
            case Send(var tile):
                if (tile.Id == 1)
                    Event.FirstTile.Log().Debug("Sending the first tile");
                wiring.Region.Tell(tile);
                break;
            case Cancel(var slot, var id):
                // A slot abandons its tile for any later one.
                wiring.Region.Tell(new Tile(id, slot, Method: "", Points: [], Budget: 0));
                break;
            case Save(var points):
                wiring.Store.Add(points);
                break;
            case Dismiss(var node):
                wiring.Dismiss(node);
                break;
            case ReportRequeued(var name, var tiles, var points):
                Event
                    .TilesRequeued.Log()
                    .Information("Requeued {Tiles} tile(s) of {Worker:l}, with {Points} point(s)", tiles, name, points);
                break;
            case ReportGivenUp(var (method, point, result)):
                Event
                    .PointFailed.Log(point)
                    .Error("Gave up on {Method:l} at {Point:l}: {Why:l}", method.Name, point, result.Note);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void Commit()
    {
        if (committing)
            return;
        var committed = new Committed(schedule.Progress, IsEnding);
        committing = true;
        lastCommit = clock.Elapsed.TotalSeconds;
        Task.Factory.StartNew(
                wiring.Store.NextCommit(committed.Progress),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .PipeTo(Self, success: () => committed);
    }

    private void OnCommitted(Committed committed)
    {
        if (committed.IsLast)
        {
            Event.LastCommit.Log().Debug("Made the last commit");
            wiring.Outcome.TrySetResult(new(committed.Progress, loss));
            return;
        }

        committing = false;
        wiring.Observer.Report(committed.Progress);
        Stash.UnstashAll();
        if (IsEnding || wiring.Store.UnsavedCount >= MaxUnsaved)
            Commit();
    }

    private void Fail(Exception cause)
    {
        wiring.Outcome.TrySetException(cause);
        Context.Stop(Self);
    }

    /// <summary>What the coordinator acts on.</summary>
    /// <param name="Region">Takes tiles to their slots.</param>
    /// <param name="Store">Nothing else writes to it until the outcome is set.</param>
    /// <param name="Dismiss">Ends a worker's link.</param>
    /// <param name="Observer">Hears of progress once it is committed.</param>
    /// <param name="Outcome">Set after the last commit, whether the sweep finished or was stopped.</param>
    public sealed record Wiring(
        IActorRef Region,
        Store Store,
        Action<string> Dismiss,
        IProgress<Progress> Observer,
        TaskCompletionSource<Outcome> Outcome
    );

    /// <summary>Commit what has arrived, and end.</summary>
    /// <param name="SecondsAgo">When the slots were told to save and stop.</param>
    /// <param name="HasRefusedSave">Whether any save could not be kept.</param>
    public sealed record Stop(double SecondsAgo, bool HasRefusedSave);

    private sealed record Committed(Progress Progress, bool IsLast);
}
