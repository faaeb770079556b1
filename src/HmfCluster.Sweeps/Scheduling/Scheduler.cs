using System.Diagnostics;
using HmfCluster.Core;
using static HmfCluster.Sweeps.Scheduling.SweepCommand;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Finishes every point of a sweep exactly once, whatever nodes and messages do. The coordinator only carries out its commands.
/// </summary>
internal static class Scheduler
{
    /// <summary>A message may be lost, so a tile without a result is sent again at this interval, in seconds.</summary>
    public const double ResendAfter = 5;

    public const int MaxUnanswered = 12;

    /// <summary>The state after an event at time <paramref name="now"/>, in seconds from any fixed moment.</summary>
    public static (Schedule Next, ImmutableList<SweepCommand> Commands) Step(Schedule schedule, SweepEvent e, double now)
    {
        var next = Apply(schedule with { Now = now }, e).Dispatch();
        return (next with { Commands = [] }, next.Commands);
    }

    private static Schedule Apply(Schedule schedule, SweepEvent e) => e switch
    {
        NodeJoined joined => schedule.Add(joined),
        NodeLeft left => schedule.Remove(left.Node, blame: false),
        NodeLost lost => schedule.Remove(lost.Node, blame: true),
        TileSolved solved => schedule.Find(solved.Slot, solved.Tile) is { } held ? schedule.Accept(held, solved) : schedule,
        TileUnderway news =>
            schedule.Find(news.Slot, news.Tile) is { } held ? schedule.With(news.Slot, held with { Unanswered = 0 }) : schedule,
        TimePassed => schedule.Assignments.Where(held => schedule.Now - held.LastSent >= ResendAfter)
            .Aggregate(schedule, Resend).CopyOverdue(),
        _ => throw new UnreachableException(),
    };

    private static Schedule Add(this Schedule schedule, NodeJoined joined) => joined.Slots < 1 || schedule.Nodes.ContainsKey(joined.Node)
        ? schedule
        : schedule.With(new Node(joined.Node, joined.Name, joined.IsSeed, [.. new Assignment?[joined.Slots]]));

    private static Schedule Remove(this Schedule schedule, string id, bool blame)
    {
        if (!schedule.Nodes.TryGetValue(id, out var node))
            return schedule;
        var rest = schedule with { Nodes = schedule.Nodes.Remove(id) };
        var orphans = node.Assignments.Where(held => !rest.CopiesOf(held).Any())
            .Select(held => blame ? held.Batch.AfterLoss(schedule.Now - held.Started) : held.Batch).ToList();
        return orphans switch
        {
            [] => rest,
            [{ IsDeadly: true } culprit] => rest.GiveUp(culprit),
            _ => rest.Enqueue(orphans).Ask(new ReportRequeued(node.Name, orphans.Count, orphans.Sum(batch => batch.Points.Length))),
        };
    }

    private static Schedule GiveUp(this Schedule schedule, Batch culprit)
    {
        var result = PointResult.Failed($"{culprit.AllLosses} workers were lost while solving this point");
        var point = new SolvedPoint(schedule.Plan.Methods[culprit.Method], culprit.Points.Span[0], result);
        return schedule.Ask(new ReportGivenUp(point)).Record(culprit.Method, [point]);
    }

    /// <summary>The first copy to answer wins. The others are cancelled, and any answer of theirs finds no tile.</summary>
    private static Schedule Accept(this Schedule schedule, Assignment held, TileSolved solved)
    {
        var (batch, method) = (held.Batch, schedule.Plan.Methods[held.Tile.Method]);
        var isRetried = held.Tile.Points.Zip(solved.Results, (point, result) => new SolvedPoint(method, point, result))
            .ToLookup(one => one.Result.Status == PointStatus.Failed && batch.Throws + 1 < Batch.MaxThrows);
        Batch[] retries = isRetried.Contains(true)
            ? [batch with { Points = isRetried[true].Select(one => one.Point).ToArray(), Throws = batch.Throws + 1 }]
            : [];
        return schedule.CopiesOf(held).Aggregate(schedule, CancelCopy)
            .With(schedule.Nodes[solved.Slot.Node].With(solved.Slot.Index, null).Measured(held.Tile, solved.Results.Length, solved.Seconds))
            .Enqueue([.. batch.Skip(solved.Results.Length), .. retries])
            .Record(batch.Method, [.. isRetried[false]]);
    }

    private static Schedule CancelCopy(Schedule schedule, Assignment copy) => (schedule with { LastTile = schedule.LastTile + 1 })
        .With(copy.Tile.Slot, null)
        .Ask(new Cancel(copy.Tile.Slot, schedule.LastTile + 1));

    private static Schedule Record(this Schedule schedule, int method, ImmutableArray<SolvedPoint> solved)
    {
        var (plan, needed) = schedule.Plan.Record(method, solved);
        return (schedule with { Plan = plan }).Enqueue(needed).Ask(new Save(solved));
    }

    private static Schedule Resend(Schedule schedule, Assignment held) => held switch
    {
        _ when !schedule.Nodes.ContainsKey(held.Tile.Slot.Node) => schedule,
        { Unanswered: >= MaxUnanswered, Tile.Slot.Node: var deaf } => schedule.Ask(new Dismiss(deaf)).Remove(deaf, blame: false),
        _ => schedule.With(held.Tile.Slot, held with { LastSent = schedule.Now, Unanswered = held.Unanswered + 1 })
            .Ask(new Send(held.Tile)),
    };
}
