using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;

namespace HmfCluster.Tests.Sweeps.Scheduling;

/// <summary>Steps a scheduler and keeps what it saves, failing if a point is saved twice.</summary>
internal sealed class SchedulerRig
{
    private readonly List<string> keys;

    public SchedulerRig(Sweep sweep, Func<GridPoint, bool> isKnown = null)
    {
        keys = [.. sweep.Maps.Select(map => map.Method.Key).Distinct()];
        Saved = sweep
            .Maps.GroupBy(map => map.Method.Definition)
            .ToDictionary(
                maps => maps.Key,
                maps =>
                    maps.SelectMany(map => map.BasePoints)
                        .Distinct()
                        .Where(point => point.IsPhysical && isKnown?.Invoke(point) == true)
                        .ToDictionary(point => point, StandIn.Formula)
            );
        Schedule = Schedule.Start(
            sweep,
            Saved.ToDictionary(
                pair => pair.Key,
                IReadOnlyDictionary<GridPoint, PointResult> (pair) => pair.Value.ToDictionary()
            )
        );
    }

    public Schedule Schedule { get; private set; }

    public double Now { get; set; }

    public Dictionary<string, Dictionary<GridPoint, PointResult>> Saved { get; }

    public List<SweepCommand> Commands { get; } = [];

    /// <summary>The progress at each tick of a simulation.</summary>
    public List<(double Time, Progress Progress)> Reports { get; } = [];

    /// <summary>Different variants have different definitions.</summary>
    public static Method Method(int variant = 0) => StandIn.Catalog.Build("stand-in", [("seconds", variant)]).Method;

    /// <summary>A sweep of that many physical points, with energies 0, 0.001 and so on.</summary>
    public static Sweep Line(int points) =>
        new([new("line", Method(), Axis.FromValues(0), Axis.Range(0, (points - 1) * 0.001m, 0.001m))]);

    /// <summary>The place of its method in the sweep.</summary>
    public int IndexOf(Tile tile) => keys.IndexOf(tile.Method);

    /// <summary>Returns the tiles that the event sends.</summary>
    public List<Tile> Step(SweepEvent e)
    {
        (Schedule, var commands) = Scheduler.Step(Schedule, e, Now);
        Commands.AddRange(commands);
        foreach (var (method, point, result) in commands.OfType<SweepCommand.Save>().SelectMany(save => save.Points))
            Assert.True(Saved[method.Definition].TryAdd(point, result), $"{point} is saved twice");
        return [.. commands.OfType<SweepCommand.Send>().Select(send => send.Tile)];
    }

    public List<Tile> Join(string node, int slots, bool isSeed = false) =>
        Step(new SweepEvent.NodeJoined(node, node, slots, isSeed));

    /// <summary>
    /// Runs to the end in simulated time, with slots that keep to their budgets. A point that costs NaN kills its node,
    /// and an equal node takes its place. Returns the time taken.
    /// </summary>
    public double Simulate(Func<GridPoint, double> cost, params (int Slots, double Slowness)[] nodes) =>
        Simulate((_, point) => cost(point), nodes);

    /// <summary>The same, with a cost that depends on the method's index too.</summary>
    public double Simulate(Func<int, GridPoint, double> cost, params (int Slots, double Slowness)[] nodes)
    {
        PriorityQueue<SweepEvent, double> future = new([(new SweepEvent.TimePassed(), 0)]);
        Dictionary<string, (int Slots, double Slowness)> alive = [];
        HashSet<long> started = [];
        var births = 0;
        Array.ForEach(nodes, Add);
        while (!Schedule.IsFinished && future.TryDequeue(out var e, out var time))
        {
            Assert.True((Now = time) < 1e5, "The sweep does not finish.");
            if (e is SweepEvent.TimePassed)
            {
                future.Enqueue(e, Now + 0.5);
                Reports.Add((Now, Schedule.Progress));
            }

            if (e is SweepEvent.NodeLost lost && alive.Remove(lost.Node, out var dead))
                Add(dead);
            foreach (var tile in Step(e))
            {
                var (answer, seconds) = started.Add(tile.Id)
                    ? Solve(tile)
                    : (new SweepEvent.TileUnderway(tile.Slot, tile.Id), 0);
                future.Enqueue(answer, Now + seconds + 0.002);
            }
        }

        return Now;

        void Add((int Slots, double Slowness) node)
        {
            var id = $"n{births++}";
            alive[id] = node;
            future.Enqueue(new SweepEvent.NodeJoined(id, id, node.Slots, IsSeed: false), Now);
        }

        (SweepEvent, double) Solve(Tile tile)
        {
            var count = 0;
            var seconds = 0.0;
            while (count < tile.Points.Length && seconds < tile.Budget)
                seconds += cost(IndexOf(tile), tile.Points[count++]) * alive[tile.Slot.Node].Slowness;
            return double.IsNaN(seconds)
                ? (new SweepEvent.NodeLost(tile.Slot.Node), 0.1)
                : (
                    new SweepEvent.TileSolved(
                        tile.Slot,
                        tile.Id,
                        [.. tile.Points.Take(count).Select(StandIn.Formula)],
                        seconds
                    ),
                    seconds
                );
        }
    }
}
