using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Sweeps.Sources;
using static HmfCluster.Sweeps.Scheduling.SweepCommand;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Finishes every point of a sweep exactly once, whatever nodes and messages do. The coordinator only carries out its
/// commands.
/// </summary>
internal static class Scheduler
{
    /// <summary>A message may be lost, so a tile without a result is sent again at this interval, in seconds.</summary>
    public const double ResendAfter = 5;

    public const int MaxUnanswered = 12;

    /// <summary>The state after an event at time <paramref name="now"/>, in seconds from any fixed moment.</summary>
    public static (Schedule Next, ImmutableList<SweepCommand> Commands) Step(
        Schedule schedule,
        SweepEvent e,
        double now
    )
    {
        var next = Apply(schedule with { Now = now }, e).Dispatch();
        return (next with { Commands = [] }, next.Commands);
    }

    /// <summary>Answers every question to the checkpoint, and those that follow, before any node has joined.</summary>
    public static Schedule CatchUp(Schedule schedule, Func<Batch, Recalled> recall)
    {
        while (schedule.Commands.OfType<Recall>().ToList() is [_, ..] questions)
            schedule = questions.Aggregate(schedule with { Commands = [] }, (next, asked) =>
                next.Accept(recall(asked.Batch))
            );
        return schedule;
    }

    private static Schedule Apply(Schedule schedule, SweepEvent e) =>
        e switch
        {
            NodeJoined joined => schedule.Add(joined),
            NodeLeft left => schedule.Remove(left.Node, blame: false),
            NodeLost lost => schedule.Remove(lost.Node, blame: true),
            TileSolved solved => schedule.Accept(solved),
            TileUnderway news => schedule.Note(news),
            PointSaved saved => schedule.Note(saved),
            SourceAdded added => schedule.Add(added.Source),
            SweepClosed => schedule with { IsOpen = false },
            Recalled recalled => schedule.Accept(recalled),
            TimePassed => schedule.ResendSilent().CopyOverdue(),
            _ => throw new UnreachableException(),
        };

    private static Schedule Add(this Schedule schedule, NodeJoined joined)
    {
        if (joined.Slots < 1 || schedule.Nodes.ContainsKey(joined.Node))
            return schedule;
        return schedule.With(new Node(joined.Node, joined.Name, joined.IsSeed, [.. new Assignment?[joined.Slots]]));
    }

    private static Schedule Add(this Schedule schedule, Source source)
    {
        var (plan, needed) = schedule.Plan.Add(source);
        return (schedule with { Plan = plan }).Need(needed);
    }

    private static Schedule Accept(this Schedule schedule, Recalled recalled)
    {
        var (batch, found, saves) = recalled;
        GridPoint[] rest = [.. batch.Points.ToArray().Except(found.Select(one => one.Point))];
        var shares = saves.Select(save => KeyValuePair.Create((save.Method, save.Point), save.Share));
        return (schedule with { Saves = schedule.Saves.SetItems(shares) })
            .Need(rest.Length > 0 ? [batch with { Points = rest, MayBeStored = false }] : [])
            .Record(batch.Method.Key, found);
    }

    /// <summary>Queues again the node's tiles that no other node has a copy of.</summary>
    private static Schedule Remove(this Schedule schedule, string id, bool blame)
    {
        if (!schedule.Nodes.TryGetValue(id, out var node))
            return schedule;

        var rest = schedule with { Nodes = schedule.Nodes.Remove(id) };
        var orphans = node
            .Assignments.Where(held => !rest.CopiesOf(held).Any())
            .Select(held => blame ? held.Batch.AfterLoss(schedule.Now - held.Started) : held.Batch)
            .ToList();
        if (orphans.Count == 0)
            return rest;
        if (orphans.Count == 1 && orphans[0].KillsItsNode)
            return rest.GiveUp(orphans[0]);

        var points = orphans.Sum(batch => batch.Points.Length);
        return rest.Enqueue(orphans).Ask(new ReportRequeued(node.Name, orphans.Count, points));
    }

    private static Schedule Note(this Schedule schedule, TileUnderway news)
    {
        if (schedule.Find(news.Slot, news.Tile) is not { } held)
            return schedule;
        return schedule.With(news.Slot, held with { Unanswered = 0, SoFar = new(news.PointsDone, news.Seconds) });
    }

    /// <summary>
    /// A point that gets further does not kill its node, so its losses are forgotten. A copy's save may come after the
    /// result, and then counts for nothing.
    /// </summary>
    private static Schedule Note(this Schedule schedule, PointSaved saved)
    {
        bool Has(Batch batch) => batch.Method.Key == saved.Method && batch.Points.Span.Contains(saved.Point);
        var holders = schedule.Assignments.Where(held => Has(held.Batch)).ToList();
        if (holders.Count == 0 && !schedule.Requeued.Exists(Has))
            return schedule;

        Assignment Saved(Assignment held) =>
            held with
            {
                LastSaved = schedule.Now,
                Batch = held.Batch with { Losses = 0, AllLosses = 0 },
            };
        var next = schedule with { Saves = schedule.Saves.SetItem((saved.Method, saved.Point), saved.Share) };
        return holders.Aggregate(next, (before, held) => before.With(held.Tile.Slot, Saved(held)));
    }

    private static Schedule GiveUp(this Schedule schedule, Batch batch)
    {
        var result = PointResult.Failed($"{batch.AllLosses} workers were lost while solving this point");
        var point = new SolvedPoint(batch.Method, batch.Points.Span[0], result);
        return schedule.Ask(new ReportGivenUp(point)).Save(batch.Method, [point]);
    }

    /// <summary>
    /// The first copy to answer wins. The others are cancelled, and any answer of theirs finds no tile.
    /// </summary>
    private static Schedule Accept(this Schedule schedule, TileSolved solved)
    {
        if (schedule.Find(solved.Slot, solved.Tile) is not { } held)
            return schedule;

        var batch = held.Batch;
        var mayRetry = batch.Throws + 1 < Batch.MaxThrows;
        var isRetried = held
            .Tile.Points.Zip(solved.Results, (point, result) => new SolvedPoint(batch.Method, point, result))
            .ToLookup(one => mayRetry && one.Result.Status == PointStatus.Failed);
        Batch[] retries = isRetried.Contains(true)
            ? [batch with { Points = isRetried[true].Select(one => one.Point).ToArray(), Throws = batch.Throws + 1 }]
            : [];
        var node = schedule
            .Nodes[solved.Slot.Node]
            .Finished(held.Tile)
            .Measured(
                schedule.Plan.Roster.CostGroupOf(batch.Method.Key),
                held.Tile,
                new(solved.Results.Length, solved.Seconds),
                heldFor: schedule.Now - held.Started
            );
        return schedule
            .CopiesOf(held)
            .Aggregate(schedule, CancelCopy)
            .With(node)
            .Enqueue([.. batch.Skip(solved.Results.Length), .. retries])
            .Save(batch.Method, [.. isRetried[false]]);
    }

    private static Schedule CancelCopy(Schedule schedule, Assignment copy)
    {
        var laterId = schedule.LastTile + 1;
        return (schedule with { LastTile = laterId })
            .With(copy.Tile.Slot, null)
            .Ask(new Cancel(copy.Tile.Slot, laterId));
    }

    private static Schedule Save(this Schedule schedule, Method method, ImmutableArray<SolvedPoint> solved) =>
        schedule.Ask(new Save(solved)).Record(method.Key, solved);

    /// <summary>The points that results lead to go first, as their source can go no further without them.</summary>
    private static Schedule Record(this Schedule schedule, string method, ImmutableArray<SolvedPoint> solved)
    {
        var (plan, needed) = schedule.Plan.Record(method, solved);
        var saves = schedule.Saves.RemoveRange(solved.Select(one => (method, one.Point)));
        var forgotten = schedule.Plan.Roster[method].Sources.Where(id => !plan.Demands.ContainsKey(id));
        return forgotten
            .Aggregate(schedule with { Plan = plan, Saves = saves }, ForgetCosts)
            .Need(needed, isUrgent: true);
    }

    private static Schedule ForgetCosts(Schedule schedule, int source) =>
        schedule.Nodes.Values.Aggregate(schedule, (next, node) =>
            next.With(node with { Costs = node.Costs.Remove(source) })
        );

    private static Schedule ResendSilent(this Schedule schedule) =>
        schedule.Assignments.Where(held => schedule.Now - held.LastSent >= ResendAfter).Aggregate(schedule, Resend);

    private static Schedule Resend(Schedule schedule, Assignment held)
    {
        // Another of its tiles may just have had the node dismissed.
        var node = held.Tile.Slot.Node;
        if (!schedule.Nodes.ContainsKey(node))
            return schedule;
        if (held.Unanswered >= MaxUnanswered)
            return schedule.Ask(new Dismiss(node)).Remove(node, blame: false);

        var sentAgain = held with { LastSent = schedule.Now, Unanswered = held.Unanswered + 1 };
        return schedule.With(held.Tile.Slot, sentAgain).Ask(new Send(held.Tile));
    }
}
