using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

public sealed class RerunTests : IDisposable
{
    private const string UpToDate = "The files are up to date";

    private const string Sweep = """
        [[map]]
        name = "lo"
        method = "lo"
        m0 = 0.6
        energy = [0, 0.1, 0.3]
        locate = "energy"
        """;

    private readonly ScratchFolder folder = new();

    public RerunTests() => folder.Write("sweep.toml", Sweep);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_finished_sweep_leaves_its_files_alone_and_still_tells_its_transitions()
    {
        Assert.DoesNotContain(UpToDate, await Run("--no-figures"));
        var written = File.GetLastWriteTimeUtc(folder["out/lo.csv"]);

        var log = await Run("--no-figures");

        Assert.Contains(UpToDate, log);
        Assert.Contains("transition(s)", log);
        Assert.Equal(written, File.GetLastWriteTimeUtc(folder["out/lo.csv"]));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_file_that_is_missing_or_altered_is_written_again()
    {
        await Run("--no-figures");
        await Run();
        string[] names =
        [
            "lo.csv",
            "lo.png",
            "maps.h5",
            "report.html",
            "transitions/lo.csv",
            "theory/reflected-potential.svg",
        ];

        foreach (var (place, name) in names.Index())
        {
            var path = folder[$"out/{name}"];
            var length = new FileInfo(path).Length;
            if (place % 2 == 0)
                File.WriteAllBytes(path, new byte[length]);
            else
                File.Delete(path);

            Assert.DoesNotContain(UpToDate, await Run());
            Assert.Contains(File.ReadAllBytes(path), one => one != 0);
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Results_that_came_after_the_files_get_into_them()
    {
        folder.Write("sweep.toml", Sweep.Replace("locate = \"energy\"", ""));
        int Solved() => File.ReadLines(folder["out/lo.csv"]).Count(row => row.Split(',').Contains("ok"));
        await Run("--no-figures", "--part", "1/2");
        Assert.Equal(2, Solved());

        await Run("--no-figures");

        Assert.Equal(3, Solved());
    }

    private async Task<string> Run(params string[] flags) =>
        (await Programs.Hmf(folder, ["run", "sweep.toml", "--out", "out", .. flags])).Expect(0).Log;
}
