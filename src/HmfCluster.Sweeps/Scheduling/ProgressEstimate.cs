namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// How much of a sweep's work is done, and how long the rest will take. A point counts for what its method costs.
/// </summary>
internal static class ProgressEstimate
{
    public static Progress ProgressOf(Schedule schedule)
    {
        var plan = schedule.Plan;
        var measured = MeasuredCosts(schedule);
        var costs = plan.Demands.ToDictionary(
            demand => demand.Key,
            demand => measured[demand.Key] ?? schedule.EarlierCosts.GetValueOrDefault(demand.Value.Source.Name)
        );
        var nodes = schedule.Nodes.Values.Select(node => new NodeProgress(
            node.Name,
            node.Slots.Length,
            node.Points,
            node.PointsPerSecond
        ));
        var costOfEachName = plan.Demands.GroupBy(
            demand => demand.Value.Source.Name,
            (_, same) => same.Average(demand => costs[demand.Key])
        );
        return new(
            plan.Progress,
            [.. nodes],
            SecondsLeft(schedule, measured),
            ShareDone(schedule, costs),
            [.. costOfEachName],
            SafetyOf(schedule, costs),
            plan.Part,
            plan.SweepEdited,
            schedule.IsOpen
        );
    }

    /// <summary>
    /// The seconds that a point of each source takes on one slot: the mean of its finished tiles, or until there is
    /// one, the pace of those that have said how far they are.
    /// </summary>
    private static Dictionary<int, double?> MeasuredCosts(Schedule schedule)
    {
        var roster = schedule.Plan.Roster;
        var finished = schedule.Nodes.Values.SelectMany(
            node => node.Costs,
            (_, cost) => (Group: cost.Key, Effort: cost.Value.Overall)
        );
        var underway = schedule
            .Assignments.Where(held => held.SoFar.Points > 0)
            .Select(held => (Group: roster.CostGroupOf(held.Tile.Method), Effort: held.SoFar));
        var ofGroups = MeanCosts(finished).UnionBy(MeanCosts(underway), cost => cost.Key).ToDictionary();

        var timed =
            from demand in schedule.Plan.Demands
            let costGroup = ofGroups.ContainsKey(demand.Key) || demand.Value.AwaitsOthers
                ? demand.Key
                : demand.Value.CostGroup
            where ofGroups.ContainsKey(costGroup)
            select KeyValuePair.Create(demand.Key, ofGroups[costGroup]);
        return CostEstimates.Fill(schedule.Plan, timed.ToDictionary());
    }

    private static IEnumerable<KeyValuePair<int, double>> MeanCosts(IEnumerable<(int Group, Effort Effort)> efforts) =>
        efforts
            .AggregateBy(one => one.Group, default(Effort), (sum, one) => sum.Plus(one.Effort))
            .Select(total => KeyValuePair.Create(total.Key, total.Value.SecondsPerPoint));

    /// <summary>However many slots there are, the sweep lasts as long as the longest tile in hand.</summary>
    private static double? SecondsLeft(Schedule schedule, Dictionary<int, double?> costs)
    {
        if (schedule.Plan.IsFinished)
            return 0;
        if (schedule.SlotCount == 0 || WorkLeft(schedule, costs) is not { } work)
            return null;

        var longest = TilesInHand(schedule, costs).Select(tile => tile.Needed - tile.Spent).DefaultIfEmpty().Max();

        // Each batch needs a tile at least. With thousands of cheap slices, those take longer than the solvers.
        var perTile = schedule.Nodes.Values.Average(node => node.TileCost?.Overall.SecondsPerPoint) ?? 0;
        return Math.Max((work + schedule.Queue.Count * perTile) / schedule.SlotCount, longest);
    }

    /// <summary>In seconds of one slot. Null if a map with points left has no cost yet.</summary>
    private static double? WorkLeft(Schedule schedule, Dictionary<int, double?> costs)
    {
        var waiting = schedule
            .Plan.Demands.Where(demand => demand.Value.OpenCount > 0)
            .Select(demand => (demand.Value.Waiting + demand.Value.Foreseen) * costs[demand.Key])
            .ToList();
        if (waiting.Contains(null))
            return null;
        var inHand = schedule.Assignments.Select(held => (held.Tile.Method, held.Tile.Points[0])).ToHashSet();
        var saved = schedule
            .Saves.Where(save => !inHand.Contains(save.Key))
            .Sum(save => save.Value * costs[schedule.Plan.Roster.CostGroupOf(save.Key.Method)] ?? 0);
        return Math.Max(0, (waiting.Sum() ?? 0) - saved - TilesInHand(schedule, costs).Sum(tile => tile.Spent));
    }

    /// <summary>The seconds that each tile should need, and how many of those are behind it.</summary>
    private static IEnumerable<(double Needed, double Spent)> TilesInHand(
        Schedule schedule,
        Dictionary<int, double?> costs
    ) =>
        from held in schedule.Assignments.DistinctBy(held => held.Original ?? held.Tile.Id)
        let cost = costs[schedule.Plan.Roster.CostGroupOf(held.Tile.Method)] ?? 0
        let needed = held.Tile.Points.Length * cost
        let saved = schedule.Saves.GetValueOrDefault((held.Tile.Method, held.Tile.Points[0])) * cost
        select (needed, Math.Min(needed, saved + schedule.Now - held.LastSaved));

    private static Safety SafetyOf(Schedule schedule, Dictionary<int, double?> costs)
    {
        double Unsaved(IEnumerable<Assignment> tiles) => tiles.Max(held => (double?)schedule.Now - held.LastSaved) ?? 0;
        var unsaveable = schedule.Assignments.Where(held => held.Batch.Method.LongSolver is null);
        return new(
            ShareDone(schedule with { Nodes = schedule.Nodes.Clear() }, costs),
            schedule.Saves.Count,
            SecondsLostByKill: Unsaved(schedule.Assignments),
            SecondsLostByStop: Unsaved(unsaveable)
        );
    }

    private static double? ShareDone(Schedule schedule, Dictionary<int, double?> costs)
    {
        if (schedule.Plan.IsFinished)
            return 1;

        // A map that was finished without leaving its cost counts as an average one.
        var average = costs.Values.Average();
        var whole = schedule.Plan.Demands.Sum(demand =>
            (demand.Value.Physical + demand.Value.Foreseen) * (costs[demand.Key] ?? average)
        );
        return 1 - WorkLeft(schedule, costs) / whole;
    }
}
