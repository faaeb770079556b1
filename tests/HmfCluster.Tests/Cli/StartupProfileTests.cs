using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli;

public sealed class StartupProfileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_point_has_the_same_digits_with_no_profile_a_whole_one_or_half_of_one()
    {
        var path = folder[".cache/hmf/startup/point"];
        var first = await Point();
        Assert.Equal(first, await Point());

        // With one core, the runtime keeps no profile.
        if (Environment.ProcessorCount == 1)
            return;
        var whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..(whole.Length / 2)]);

        Assert.Equal(first, await Point());
        Assert.True(new FileInfo(path).Length > 0.9 * whole.Length);
        Assert.Equal(
            [Path.GetFullPath(path)],
            Directory.GetFiles(folder[".cache/hmf/startup"]).Select(Path.GetFullPath)
        );
    }

    [Fact]
    public async Task A_cache_that_cannot_be_made_stops_nothing()
    {
        folder.Write(".cache", "a file in the folder's place");

        Assert.Contains("m_qss", await Point());
    }

    private async Task<string> Point()
    {
        var start = Programs.StartInfo(folder, "hmf.dll", "point --method vlasov --m0 0.6 --energy 0.05".Split(' '));
        start.Environment["XDG_CACHE_HOME"] = folder[".cache"];
        return (await Programs.Run(start)).Expect(0).Output;
    }
}
