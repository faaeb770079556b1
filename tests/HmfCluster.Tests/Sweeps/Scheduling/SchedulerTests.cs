using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;
using static HmfCluster.Tests.Sweeps.Scheduling.SchedulerRig;

namespace HmfCluster.Tests.Sweeps.Scheduling;

/// <summary>Times here are simulated.</summary>
public class SchedulerTests
{
    [Theory]
    [InlineData(2e-5, 100_000)]
    [InlineData(0.01, 20_000)]
    [InlineData(60, 800)]
    public void Points_of_any_cost_keep_every_slot_busy(double cost, int points)
    {
        var seconds = new SchedulerRig(Line(points)).Simulate(_ => cost, (3, 1), (5, 1));

        Assert.InRange(seconds, points * cost / 8, points * cost / 8 * 1.02 + 0.05);
    }

    [Fact]
    public void A_tile_sized_for_cheap_points_does_not_hoard_dear_ones()
    {
        var seconds = new SchedulerRig(Line(20_000)).Simulate(point => point.Energy >= 19.6m ? 60 : 1e-5, (8, 1));

        Assert.InRange(seconds, 400 * 60 / 8, (400 / 8 + 2) * 60);
    }

    [Fact]
    public void Fast_nodes_do_not_wait_for_a_slow_ones_tiles()
    {
        var seconds = new SchedulerRig(Line(400)).Simulate(_ => 10, (4, 1), (4, 1000), (1, 30));

        Assert.InRange(seconds, 400 * 10 / 4.1, 400 * 10 / 4 + 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void Only_points_that_kill_their_node_fail_however_many_share_it(int slots)
    {
        decimal[] deadly = [0.1m, 0.101m, 0.25m];
        var rig = new SchedulerRig(Line(300));

        rig.Simulate(point => deadly.Contains(point.Energy) ? double.NaN : 0.2, (slots, 1), (slots, 1));

        var failed = rig.Saved.Values.Single().Where(pair => pair.Value.Status == PointStatus.Failed);
        Assert.Equal(deadly, failed.Select(pair => pair.Key.Energy).Order());
    }

    [Fact]
    public void Workers_that_say_they_are_leaving_never_make_a_point_fail()
    {
        var rig = new SchedulerRig(Line(1));

        for (var i = 0; i < 20; i++)
        {
            Assert.Single(rig.Join($"n{i}", 1));
            rig.Step(new NodeLeft($"n{i}"));
        }

        Assert.False(rig.Schedule.IsFinished);
    }

    [Fact]
    public void Workers_that_are_killed_at_any_time_into_a_long_point_do_not_make_it_fail()
    {
        var rig = new SchedulerRig(Line(1));

        foreach (var (i, lifetime) in new[] { 600, 45, 1900, 300, 1200, 20, 2500, 800, 100, 1500 }.Index())
        {
            Assert.Single(rig.Join($"n{i}", 1));
            rig.Now += lifetime;
            rig.Step(new NodeLost($"n{i}"));
        }

        Assert.False(rig.Schedule.IsFinished);
    }

    [Theory]
    [InlineData(600, 640, 4)]
    [InlineData(600, 60, 23)]
    public void A_point_that_always_kills_its_worker_fails_in_the_end(int onOneNode, int onAnother, int losses)
    {
        var rig = new SchedulerRig(Line(1));

        for (var i = 0; i < losses; i++)
        {
            Assert.Single(rig.Join($"n{i}", 1));
            rig.Now += i % 2 == 0 ? onOneNode : onAnother;
            rig.Step(new NodeLost($"n{i}"));
        }

        Assert.Equal(
            $"{losses} workers were lost while solving this point",
            rig.Saved.Values.Single().Values.Single().Note
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    public void Long_points_are_not_raced_between_equal_nodes(int points)
    {
        var rig = new SchedulerRig(Line(points));

        rig.Simulate(_ => 600, (4, 1), (4, 1));

        Assert.Equal(points, rig.Commands.OfType<SweepCommand.Send>().DistinctBy(send => send.Tile.Id).Count());
    }

    [Fact]
    public void The_loser_of_a_race_is_cancelled()
    {
        var rig = new SchedulerRig(Line(2));
        var slow = rig.Join("slow", 1).Single();
        var quick = rig.Join("quick", 1).Single();
        rig.Step(Solved(quick, 1));
        rig.Now = 4;
        var copy = rig.Step(new TimePassed()).Single();

        rig.Step(Solved(copy, 1));

        var cancel = Assert.Single(rig.Commands.OfType<SweepCommand.Cancel>());
        Assert.Equal(slow.Slot, cancel.Slot);
        Assert.True(cancel.Tile > slow.Id);
    }

    [Fact]
    public void A_point_that_hangs_is_raced_once_and_does_not_spread_through_equal_nodes()
    {
        var rig = new SchedulerRig(Line(4));
        List<Tile> tiles = [.. "abcd".Select(node => rig.Join($"{node}", 1).Single())];
        foreach (var tile in tiles.Skip(1))
            rig.Step(Solved(tile, 1));

        foreach (var time in (int[])[4, 8, 12])
        {
            rig.Now = time;
            rig.Step(new TimePassed());
        }

        Assert.Equal(4 + 1, rig.Commands.OfType<SweepCommand.Send>().DistinctBy(send => send.Tile.Id).Count());
    }

    [Fact]
    public void The_saved_share_of_a_point_stays_done_when_its_worker_leaves()
    {
        var rig = new SchedulerRig(Line(2));
        var first = rig.Join("stays", 1).Single();
        var second = rig.Join("leaves", 1).Single();
        rig.Step(new TileUnderway(first.Slot, first.Id, PointsDone: 0.01, Seconds: 10));
        rig.Step(new PointSaved(second.Method, second.Points[0], Share: 0.5));

        rig.Step(new NodeLeft("leaves"));

        Assert.Equal(0.25, rig.Schedule.Progress.WorkDone.Value, 1e-9);
    }

    [Fact]
    public void A_stop_loses_the_work_of_a_method_that_cannot_be_saved()
    {
        var rig = new SchedulerRig(Line(1));
        rig.Join("node", 1);

        rig.Now = 3;
        rig.Step(new TimePassed());

        Assert.Equal(3, rig.Schedule.Progress.Safety.SecondsLostByStop);
    }

    [Fact]
    public void In_a_large_cluster_tiles_last_longer()
    {
        var line = Line(1);

        double Budget(int slots) => new SchedulerRig(line).Join("node", slots).Single().Budget;

        Assert.Equal(4 * Budget(100), Budget(2000));
    }

    [Fact]
    public void The_seed_takes_a_lost_workers_points_only_when_no_worker_is_left()
    {
        var rig = new SchedulerRig(Line(2));
        rig.Join("a", 1);
        rig.Join("b", 1);
        rig.Join("seed", 1, isSeed: true);

        Assert.Empty(rig.Step(new NodeLost("a")));
        Assert.Equal("seed", Assert.Single(rig.Step(new NodeLost("b"))).Slot.Node);
    }

    [Fact]
    public void A_silent_tile_is_sent_again_and_a_node_that_never_answers_is_dismissed()
    {
        var rig = new SchedulerRig(Line(2));
        var busy = rig.Join("busy", 1).Single();
        var deaf = rig.Join("deaf", 1).Single();

        for (var i = 0; i <= Scheduler.MaxUnanswered; i++)
        {
            rig.Now += Scheduler.ResendAfter;
            Assert.Equal(i < Scheduler.MaxUnanswered ? [busy, deaf] : [busy], rig.Step(new TimePassed()));
            rig.Step(new TileUnderway(busy.Slot, busy.Id));
        }

        Assert.Equal([new("deaf")], rig.Commands.OfType<SweepCommand.Dismiss>());
        Assert.Equal(deaf.Points.AsEnumerable(), rig.Step(Solved(busy, 1)).Single().Points);
    }

    [Fact]
    public void The_time_left_follows_the_measured_cost_of_each_method()
    {
        var line = Line(1000).Maps[0];
        var rig = new SchedulerRig(new([line, line with { Name = "dear", Method = Method(1) }]));
        double[] costs = [0.001, 2];
        var tile = rig.Join("node", 1).Single();
        Assert.Null(rig.Schedule.Progress.SecondsLeft);

        while (rig.Schedule.Progress.SecondsLeft is null)
            tile = rig.Step(Solved(tile, tile.Points.Length * costs[rig.IndexOf(tile)])).Single();

        var progress = rig.Schedule.Progress;
        Assert.InRange(progress.Done, 2, 40);
        Assert.Equal(
            progress.Maps.Zip(costs, (map, cost) => (map.Total - map.Done) * cost).Sum(),
            progress.SecondsLeft.Value,
            6
        );
    }

    [Fact]
    public void Progress_and_the_time_left_follow_the_work_where_costs_vary_as_in_the_papers_maps()
    {
        var map = new Map("", Method(), Axis.Range(0, 1, 0.005m), Axis.Range(-0.5m, 0.5m, 0.005m));
        var rig = new SchedulerRig(
            new([.. Enumerable.Range(0, 5).Select(i => map with { Name = $"{i}", Method = Method(i) })])
        );

        // Two cheap theories, then maps whose chaotic corner costs thirty times the rest.
        var total = rig.Simulate(
            (method, point) =>
                method < 2 ? 3e-4
                : point.M0 > 0.7m && Math.Abs(point.Energy - 0.1m * method) < 0.06m ? 0.3
                : 0.01,
            (2, 1)
        );

        Assert.All(rig.Reports.Where(report => report.Time > total / 10 && report.Time < total - 10), report =>
        {
            Assert.InRange(report.Progress.SecondsLeft.Value / (total - report.Time), 0.75, 1.25);
            Assert.Equal(report.Time / total, report.Progress.WorkDone.Value, 0.04);
        });
    }

    [Fact]
    public void A_nodes_rate_is_over_all_its_methods_and_not_that_of_its_last_tile()
    {
        var line = Line(100).Maps[0];
        var rig = new SchedulerRig(
            new([.. Enumerable.Range(0, 2).Select(i => line with { Name = $"{i}", Method = Method(i) })])
        );

        rig.Simulate((method, _) => method == 0 ? 0.001 : 2, (1, 1));

        Assert.All(rig.Reports.Where(report => report.Time > 30), report =>
            Assert.InRange(report.Progress.PointsPerSecond, 0.4, 10)
        );
    }

    [Fact]
    public void A_tile_that_says_how_far_it_is_gives_the_time_left()
    {
        var rig = new SchedulerRig(Line(3));
        var tile = rig.Join("node", 1).Single();

        rig.Now = 10;
        rig.Step(new TileUnderway(tile.Slot, tile.Id, PointsDone: 0.01, Seconds: 10));

        Assert.Equal(3 * 1000 - 10, rig.Schedule.Progress.SecondsLeft.Value, 1e-6);
    }

    private static TileSolved Solved(Tile tile, double seconds) =>
        new(tile.Slot, tile.Id, [.. tile.Points.Select(StandIn.Formula)], seconds);

    [Fact]
    public void The_time_left_counts_the_cost_of_a_tile_itself()
    {
        var slices = Enumerable
            .Range(0, 2000)
            .Select(i => new Map("many", SchedulerRig.Method(i), Axis.FromValues(0), Axis.FromValues(0.1m))
            {
                Slice = i,
            });
        var rig = new SchedulerRig(new([.. slices]));

        // The simulated way there and back takes twenty times as long as a point.
        var took = rig.Simulate(_ => 1e-4, (Slots: 1, Slowness: 1));

        var (time, progress) = rig.Reports[2];
        Assert.InRange(progress.SecondsLeft.Value / (took - time), 0.9, 1.1);
        Assert.InRange(progress.PointsPerSecond * took / 2000, 0.9, 1.1);
    }
}
