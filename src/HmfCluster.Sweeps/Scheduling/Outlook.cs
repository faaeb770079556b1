namespace HmfCluster.Sweeps.Scheduling;

/// <summary>How much of a sweep's work is done, and how long the rest will take. A point counts for what its method costs.</summary>
internal static class Outlook
{
    /// <summary>The mean over the nodes that have met the method, each by the points that it solved. Null if none has.</summary>
    public static double? SecondsPerPoint(this Schedule schedule, int method)
    {
        var efforts = schedule.Nodes.Values.Select(node => node.Costs.GetValueOrDefault(method)).OfType<Cost>();
        var total = efforts.Aggregate(default(Effort), (sum, cost) => sum.Plus(cost.Overall));
        return total.Points > 0 ? total.SecondsPerPoint : null;
    }

    public static Progress ProgressOf(Schedule schedule)
    {
        var plan = schedule.Plan;
        var measured = plan.Methods.Select((_, method) => schedule.SecondsPerPoint(method)).ToList();
        var costs = plan.Methods
            .Zip(measured, (method, cost) => cost ?? schedule.EarlierCosts.GetValueOrDefault(method.Definition)).ToList();
        return new(
            plan.Progress,
            [.. schedule.Nodes.Values.Select(node => new NodeProgress(node.Name, node.Slots.Length, node.Points, node.PointsPerSecond))],
            WorkLeft(plan, measured) is 0 ? 0 : WorkLeft(plan, measured) / schedule.SlotCount,
            ShareDone(plan, costs),
            [.. plan.MethodOfEachMap.Select(method => costs[method])]);
    }

    /// <summary>In seconds of one slot. Null if a method with points left has no cost yet.</summary>
    private static double? WorkLeft(Plan plan, List<double?> costs) => costs
        .Select((cost, method) => plan.Waiting(method) == 0 ? 0 : plan.Waiting(method) * cost)
        .Aggregate((double?)0, (sum, seconds) => sum + seconds);

    private static double? ShareDone(Plan plan, List<double?> costs)
    {
        if (plan.IsFinished)
            return 1;

        // A method that was finished without leaving its cost counts as an average one.
        var whole = costs.Select((cost, method) => plan.Physical(method) * (cost ?? costs.Average())).Sum();
        return 1 - WorkLeft(plan, costs) / whole;
    }
}
