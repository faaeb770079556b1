using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Tests.Sweeps.Scheduling;

public class SchedulerPropertyTests
{
    [Fact]
    public void Under_any_order_of_joins_losses_and_duplicates_every_point_is_finished_exactly_once()
    {
        var commands = new List<SweepCommand>();

        Assert.All(Enumerable.Range(0, 300), seed => commands.AddRange(RunThroughChaos(new Random(seed))));

        // The chaos is only a test if it reaches the rare paths.
        Assert.Contains(commands, command => command is SweepCommand.ReportGivenUp);
        Assert.Contains(commands, command => command is SweepCommand.Dismiss);
    }

    private static List<SweepCommand> RunThroughChaos(Random random)
    {
        var sweep = new Sweep([.. Enumerable.Range(0, random.Next(1, 4)).Select(i => RandomMap(random, $"map{i}"))]);
        var known = random.Next(3) * 0.4;
        var rig = new SchedulerRig(sweep, _ => random.NextDouble() < known);
        var sent = new List<Tile>();
        var lossRate = random.Next(1, 12);
        for (var step = 0; !rig.Schedule.IsFinished; step++)
        {
            Assert.True(step < 100_000, "The sweep does not finish.");
            var isOutage = step % 400 >= 360;
            rig.Now += random.NextDouble() * (isOutage ? Scheduler.ResendAfter : 1);
            string[] nodes = [.. rig.Schedule.Nodes.Keys, "never joined"];
            sent.AddRange(
                rig.Step(
                    random.Next(100) switch
                    {
                        _ when isOutage => new TimePassed(),
                        < 12 when nodes.Length < 5 => new NodeJoined(
                            $"n{step}",
                            "node",
                            random.Next(5),
                            IsSeed: step < 10
                        ),
                        < 13 => new NodeJoined(nodes[0], "twice", nodes.Length > 1 ? 2 : 0, IsSeed: false),
                        < 15 => new NodeLeft(nodes[random.Next(nodes.Length)]),
                        var roll when roll < 15 + lossRate => new NodeLost(nodes[random.Next(nodes.Length)]),
                        < 45 => new TimePassed(),
                        _ when sent.Count == 0 => new TimePassed(),
                        < 55 => Answer(random, sent[random.Next(sent.Count)]),
                        _ => Answer(random, sent[^random.Next(1, Math.Min(sent.Count, 6) + 1)]),
                    }
                )
            );
        }

        HashSet<(string, GridPoint)> wanted = [];
        foreach (var (map, progress) in sweep.Maps.Zip(rig.Schedule.Progress.Maps))
        {
            var rows = MapResults.Select(map, 1, rig.Saved[map.Method.Definition]).Rows;
            Assert.All(rows, row => Assert.NotNull(row.Result));
            Assert.All(rows.Where(row => row.Result.MQss is not null), row =>
                Assert.Equal(StandIn.Formula(row.Point), row.Result)
            );
            var failed = rows.Count(row => row.Result.Status == PointStatus.Failed);
            Assert.Equal(new(map.Name, rows.Length, rows.Length - failed, failed), progress);
            wanted.UnionWith(rows.Where(row => row.Point.IsPhysical).Select(row => (map.Method.Definition, row.Point)));
        }

        Assert.Equal(wanted.Count, rig.Saved.Values.Sum(results => results.Count));
        Assert.False(rig.Schedule.HasQueued || rig.Schedule.Assignments.Any());
        return rig.Commands;
    }

    /// <summary>With only two methods and two spacings, maps often share a method and some points.</summary>
    private static Map RandomMap(Random random, string name)
    {
        var step = 0.1m * random.Next(1, 3);
        var from = 0.2m * random.Next(4);
        return new(
            name,
            SchedulerRig.Method(random.Next(2)),
            Axis.Range(from, from + 0.4m, step),
            Axis.Range(-0.2m, 0.4m, step),
            random.Next(3)
        );
    }

    private static TileSolved Answer(Random random, Tile tile) =>
        new(
            tile.Slot,
            tile.Id,
            [
                .. tile
                    .Points.Take(random.Next(1, 2 * tile.Points.Length))
                    .Select(point => random.Next(5) == 0 ? PointResult.Failed("threw") : StandIn.Formula(point)),
            ],
            Math.Pow(10, -4 * random.NextDouble())
        );
}
