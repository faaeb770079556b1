using System.Text.RegularExpressions;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.Checkpoints;

public sealed class FormatTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly ScratchFolder elsewhere = new();

    public void Dispose()
    {
        folder.Dispose();
        elsewhere.Dispose();
    }

    [Theory]
    [InlineData(1, "checkpoint.db")]
    [InlineData(1, "checkpoint.overflow-1.db")]
    [InlineData(2, "checkpoint.db")]
    public async Task A_checkpoint_of_any_format_opens_whole_and_is_only_read(int format, string name)
    {
        File.WriteAllBytes(folder["checkpoint.db"], []);
        File.Copy(Fixtures.Checkpoint(format), folder[name], overwrite: true);
        var before = Directory.GetFileSystemEntries(folder.Root);

        var maps = CheckpointReader.ReadMaps(folder.Root, MethodCatalog.Standard);
        (await Programs.Hmf(elsewhere, "report", folder.Root, "--out", ".")).Expect(0);

        var rows = maps.SelectMany(
            map => File.ReadLines(elsewhere[$"{map.Name}.csv"]).Skip(1),
            (map, row) => $"{map.Name},{row}"
        );
        // The later columns follow, empty. The notes have gained advice, and name a seeded start.
        static string AsWritten(string row) =>
            Regex
                .Replace(
                    Regex.Replace(row, "(; )?m0 was raised to 0.0001 as a seed", ""),
                    "\"(no lifetime[^;]*); try.*\"",
                    "$1"
                )
                .TrimEnd(',');
        Assert.Equal(Fixtures.Rows(format).Select(row => row.TrimEnd(',')), rows.Select(AsWritten));
        Assert.All(rows, row => Assert.EndsWith(",,,,,,,", row));
        Assert.True(CheckpointReader.ReadStatus(folder.Root).Progress is { IsFinished: true, Done: > 0 });
        Assert.Equal(before, Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal(File.ReadAllBytes(Fixtures.Checkpoint(format)), File.ReadAllBytes(folder[name]));
    }

    [Fact]
    public async Task A_sweep_on_format_1_solves_older_numerics_again_and_loses_no_result()
    {
        File.Copy(Fixtures.Checkpoint(1), folder["checkpoint.db"]);
        var before = EveryResult();
        elsewhere.Write(
            "sweep.toml",
            """
            [[map]]
            name = "lo"
            method = "lo"
            m0 = [0.6, 1]
            energy = [0, 0.1]
            vary.damping = [0.1, 0.2]
            """
        );

        var run = (await Programs.Hmf(elsewhere, "run", "sweep.toml", "--out", folder.Root)).Expect(0);

        Assert.Contains("8 points into", run.Log);
        Assert.Contains(": 8 to solve", run.Log);
        Assert.Equal(before.Count + 8, EveryResult().Count);
        Assert.Superset(before, EveryResult());
    }

    private HashSet<object> EveryResult()
    {
        using var checkpoint = Checkpoint.OpenToRead(folder.Root);
        return
        [
            .. checkpoint
                .Definitions.ToList()
                .SelectMany(checkpoint.Results, (definition, row) => (definition, row.Key, row.Value)),
        ];
    }
}
