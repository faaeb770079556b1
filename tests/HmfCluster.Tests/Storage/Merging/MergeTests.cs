using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Merging;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Sweeps.Scheduling;

namespace HmfCluster.Tests.Storage.Merging;

public sealed class MergeTests : IDisposable
{
    private static readonly Map Line = new(
        "map",
        SchedulerRig.Method(),
        Axis.FromValues(0.5m),
        Axis.FromValues(0, 0.1m)
    );

    private readonly ScratchFolder folder = new();
    private readonly CheckpointMerge merge = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Two_halves_of_a_grid_give_the_table_of_the_whole_and_are_not_touched()
    {
        var whole = Line with { M0 = Axis.Range(0, 1, 0.25m) };
        Store("low", whole with { M0 = Axis.Range(0, 0.5m, 0.25m) }, StandIn.Formula);
        Store("high", whole with { M0 = Axis.Range(0.5m, 1, 0.25m) }, StandIn.Formula);
        var before = File.ReadAllBytes(folder["low/checkpoint.db"]);

        (
            await Programs.Run(Programs.StartInfo(folder, TestCluster.Node, "merge", "low", "high", "--out", "out"))
        ).Expect(0);

        var rows = CheckpointReader.ReadMaps(folder["out"], StandIn.Catalog).Single().Rows;
        Assert.Equal(whole.BasePoints.Select(point => new MapRow(point, 0, StandIn.Formula(point))), rows);
        Assert.Equal(11, File.ReadAllLines(folder["out/map.csv"]).Length);
        Assert.True(CheckpointReader.ReadStatus(folder["out"]).Progress.IsFinished);
        Assert.Equal(before, File.ReadAllBytes(folder["low/checkpoint.db"]));
    }

    [Fact]
    public async Task An_input_may_not_be_the_output()
    {
        Store("a", Line, StandIn.Formula);

        Assert.Contains(
            "is one of the inputs",
            (await Programs.Hmf(folder, "merge", "a", "--out", "./a/")).Expect(2).Log
        );
    }

    [Fact]
    public void Both_rows_of_a_conflict_are_reported_and_the_first_is_kept()
    {
        Store("a", Line, _ => PointResult.Ok(0.25));
        Store("b", Line, point => PointResult.Ok(point.Energy == 0 ? 0.25 : 0.75));

        var merged = Merge("a", "b");

        Assert.All(merged.Single().Rows, row => Assert.Equal(0.25, row.Result.MQss));
        Assert.Equal(1, merge.Conflicts);
        Assert.Collection(
            File.ReadLines(merge.ConflictsPath).Skip(1),
            kept => Assert.StartsWith("kept,0.5,0.1,0.25,", kept),
            other => Assert.StartsWith("set aside,0.5,0.1,0.75,", other)
        );
    }

    [Theory]
    [InlineData("failed", "solved")]
    [InlineData("solved", "failed")]
    public void A_result_replaces_a_failure_without_a_conflict(string first, string second)
    {
        Store("failed", Line, _ => PointResult.Failed("threw"));
        Store("solved", Line, _ => PointResult.Ok(0.25));

        Assert.All(Merge(first, second).Single().Rows, row => Assert.Equal(0.25, row.Result.MQss));
        Assert.Null(merge.ConflictsPath);
    }

    [Fact]
    public void Namesakes_of_different_methods_both_stay()
    {
        Store("a", Line, _ => PointResult.Ok(0.25));
        Store("b", Line with { Method = SchedulerRig.Method(1) }, _ => PointResult.Ok(0.75));

        Assert.Equal(
            [("map", 0.25), ("map (2)", 0.75)],
            Merge("a", "b").Select(map => (map.Map.Name, map.Rows.First().Result.MQss.Value))
        );
        Assert.Contains("(seconds from 0 to 1); the second is now 'map (2)'", Assert.Single(warnings));
    }

    [Fact]
    public void The_results_of_a_parts_earlier_sweeps_are_kept()
    {
        Store("a", Line, _ => PointResult.Ok(0.25));
        Store("a", Line with { Method = SchedulerRig.Method(1) }, _ => PointResult.Ok(0.75));

        Merge("a");

        Assert.Equal(2, CheckpointReader.ReadStart(folder["out"], new([Line])).Resumption.Known.Values.Single().Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_checkpoint_of_any_format_merges_whole(int format)
    {
        Directory.CreateDirectory(folder["old"]);
        File.Copy(Fixtures.Checkpoint(format), folder["old/checkpoint.db"]);

        Merge("old");

        IEnumerable<MapRow> Rows(string name) =>
            CheckpointReader.ReadMaps(folder[name], StandIn.Catalog).SelectMany(map => map.Rows);
        Assert.Equal(Rows("old"), Rows("out"));
    }

    private ImmutableArray<MapStack> Merge(params string[] parts) =>
        merge.Run(parts.Select(part => folder[part]), folder["out"], StandIn.Catalog, warnings.Add);

    private void Store(string name, Map map, Func<GridPoint, PointResult> solve)
    {
        using var writer = CheckpointWriter.Open(folder[name]);
        writer.Begin(new Sweep([map]), Progress.None);
        writer.Commit(map.BasePoints.Select(point => new SolvedPoint(map.Method, point, solve(point))), Progress.None);
    }
}
