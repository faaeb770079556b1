using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.Checkpoints;

public sealed class InheritanceTests : IDisposable
{
    private const string Lifetimes =
        "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0\nenergy = 0.19\nparticles = 300\nrealisations = 12\n";

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("follow_until = 2000", "follow_until = 9000")]
    [InlineData("follow_until = 9000", "follow_until = 2000")]
    [InlineData("follow_until = 2000", "vary.follow_until = [2000, 9000]")]
    public void Realisations_that_have_relaxed_serve_any_time_that_is_long_enough(string before, string after)
    {
        shop.Run(Lifetimes + before, "out");
        var afresh = shop.Run(Lifetimes + after, "plain").Count;

        var again = shop.Run(Lifetimes + after, "out").Count;

        var relaxed = Sweep(Lifetimes + "follow_until = 2000")
            .Maps[0]
            .Method.Members()
            .Count(member => member.Solve(new(0, 0.19m)).Column("crossing") is not null);
        Assert.InRange(relaxed, 2, 10);
        Assert.Equal(12 - relaxed, again);
        Assert.InRange(afresh, 12, 24);
        Assert.Equal(shop.Tables("plain"), shop.Tables("out"));
    }

    [Fact]
    public void A_save_goes_on_when_follow_until_is_raised()
    {
        var point = new GridPoint(0, 0.19m);
        Method Member(string until) => Sweep($"{Lifetimes}follow_until = {until}").Maps[0].Method.Members()[0];
        shop.Run(Lifetimes + "follow_until = 2000", "out", batches: 0);
        using var stopped = Member("2000").LongSolver.Begin(point, LongRuns.OnThisThread, default);
        while (stopped.Share < 0.1)
            stopped.Advance();
        var label = new SaveLabel(SaveKey.For(Member("2000").Definition, point), stopped.Share, Seconds: 1);
        Saves().Put(SaveFile.LengthOf(stopped), file => SaveFile.Write(file, label, stopped));

        shop.Run(Lifetimes + "follow_until = 8000", "out", batches: 0);

        using var resumed = Member("8000").LongSolver.Begin(point, LongRuns.OnThisThread, default);
        using var save = Saves().Open(SaveKey.For(Member("8000").Definition, point));
        Assert.Equal(stopped.Share / 4, SaveFile.Read(save, resumed).Share);
        Assert.Equal(Member("8000").Solve(point), Member("8000").Read(point, resumed.Finish()));
        Assert.Single(SaveFolder.Files(shop.Folder["out"]));
    }

    /// <summary>Release 1.2 wrote this folder: a sweep that was stopped before it had any tables.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public async Task An_upgrade_solves_only_what_has_moved_and_first_writes_the_old_tables()
    {
        var fixture = Path.Combine(Path.GetDirectoryName(Fixtures.Checkpoint(2)), "release-1.2");
        Directory.CreateDirectory(shop.Folder["out/saves"]);
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
            File.Copy(file, shop.Folder[$"out/{Path.GetRelativePath(fixture, file)}"]);
        var before = shop.Tables("out");
        Array.ForEach(Directory.GetFiles(shop.Folder["out"], "*.csv"), File.Delete);

        var log = (await Programs.Hmf(shop.Folder, "run", "out/sweep.toml", "--out", "out")).Expect(0).Log;

        Assert.Matches(
            @"Map vlasov .* a narrow start could be ok by chance.*; 4 result\(s\) will be solved again",
            log
        );
        Assert.Matches(@"Map nlo .* 4 stored result\(s\) still count, and 0 result", log);
        Assert.Contains("goes on from its save", log);
        Assert.DoesNotContain("Map lo ", log);
        Assert.Equal(
            before.FindAll(line => line.StartsWith("vlasov: ", StringComparison.Ordinal)),
            File.ReadLines(shop.Folder["out/superseded/1/vlasov.csv"]).Select(line => $"vlasov: {line}")
        );
        Assert.True(File.Exists(shop.Folder["out/superseded/1/report.html"]));
        shop.Run(File.ReadAllText(shop.Folder["out/sweep.toml"]), "plain");
        Assert.Equal(shop.Tables("plain"), shop.Tables("out"));
    }

    private static Sweep Sweep(string text) => SweepFile.Parse(text, "", MethodCatalog.Standard);

    private SaveFolder Saves() => new(shop.Folder["out"], shop.Warnings.Add);
}
