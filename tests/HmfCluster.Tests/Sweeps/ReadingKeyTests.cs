using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Sweeps;

/// <summary>Keys that change how a run is read, and not the run.</summary>
public sealed class ReadingKeyTests : IDisposable
{
    private const string Grid = "[[map]]\nname = 'a'\nm0 = [0.1, 0.7]\nenergy = [0.02, 0.1, 0.14]\n";

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("method = 'nlo'", "threshold = 0.65")]
    [InlineData("method = 'equilibrium'\ncoupling_2 = 0.7", "threshold = 0.75")]
    [InlineData("method = 'vlasov'\nt_max = 40", "threshold = 0.3")]
    [InlineData("method = 'vlasov'\nt_max = 40", "series_every = 2")]
    [InlineData("method = 'vlasov-markers'\nt_max = 40\ncoupling_2 = 0.4", "vary.threshold = [0.01, 0.2, 0.4]")]
    [InlineData("method = 'n-body'\nt_max = 20\nparticles = 900\nrealisations = 3", "vary.threshold = [0.2, 0.3]")]
    [InlineData("method = 'n-body'\nt_max = 20\nparticles = 900\nrealisation = 2", "threshold = 0.3")]
    public void A_key_that_only_reads_a_run_solves_nothing_again(string method, string key)
    {
        var first = shop.Run($"{Grid}{method}", "out");
        var before = shop.Tables("out");

        Assert.Empty(shop.Run($"{Grid}{method}\n{key}", "out"));
        Assert.Equal(first, shop.Run($"{Grid}{method}\n{key}", "fresh"));
        Assert.Equal(shop.Tables("fresh"), shop.Tables("out"));
        Assert.Equal(key.Contains("threshold"), !before.SequenceEqual(shop.Tables("out")));

        // A point that is solved by itself has never seen another threshold.
        foreach (var slice in CheckpointReader.ReadMaps(shop.Folder["out"], MethodCatalog.Standard)[0].Slices)
        {
            foreach (var row in slice.Rows)
            {
                var alone = slice.Map.Method.Solve(row.Point);
                Assert.Equal((alone.Column("state"), alone.Note), (row.Result.Column("state"), row.Result.Note));
            }
        }
    }

    [Fact]
    public void The_spacing_of_a_kept_series_is_part_of_its_run()
    {
        const string Kept = Grid + "method = 'vlasov-markers'\nt_max = 10\nmeasure = 'series'\n";
        shop.Run(Kept, "out");

        Assert.Equal(6, shop.Run(Kept + "series_every = 2", "out").Count);
    }

    [Theory]
    [InlineData("threshold = 0.02", true)]
    [InlineData("vary.threshold = [0.02, 0.03, 0.1]", true)]
    [InlineData("threshold = 0.02\ntolerance = 0.01", false)]
    [InlineData("threshold = 0.06", false)]
    public void The_log_says_when_a_threshold_makes_new_work(string keys, bool isSaid)
    {
        var remarks = SweepFile.Parse($"{Grid}method = 'vlasov'\n{keys}", "s", MethodCatalog.Standard).Remarks;

        Assert.Equal(isSaid ? 1 : 0, remarks.Count(remark => remark.Contains("lowers the tolerance")));
    }

    [Fact]
    public void Rows_that_were_stored_under_a_threshold_count_in_reports_merges_and_runs()
    {
        const string Low = Grid + "method = 'lynden-bell'\nthreshold = 0.01";
        const string High = Grid + "method = 'lynden-bell'\nthreshold = 0.5";
        var sweep = SweepFile.Parse(High, "", MethodCatalog.Standard);
        var map = sweep.Maps[0];
        using (var writer = CheckpointWriter.Open(shop.Folder["old"]))
        {
            // As release 1.3 did.
            writer.Begin(writer.Resume(sweep), Progress.None);
            writer.Commit(
                map.BasePoints.Select(at => new SolvedPoint(map.Method, at, map.Method.Solve(at))),
                Progress.None
            );
        }

        shop.Run(High, "high");
        shop.Run(Low, "low");
        shop.Merge("merged", "old");

        Assert.Equal(shop.Tables("high"), shop.Tables("old"));
        Assert.Equal(shop.Tables("high"), shop.Tables("merged"));
        Assert.Empty(shop.Run(Low, "merged"));
        Assert.Equal(shop.Tables("low"), shop.Tables("merged"));
    }
}
