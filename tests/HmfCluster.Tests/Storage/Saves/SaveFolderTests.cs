using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.Saves;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.Saves;

public sealed class SaveFolderTests : IDisposable
{
    private static readonly Method Solver = Method.Create("n-body", ("particles", 500), ("realisation", 1));
    private static readonly GridPoint Point = new(0.6m, 0.05m);
    private static readonly SaveKey Key = SaveKey.For(Solver.Definition, Point);

    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    private string Stored => folder[$"saves/{Key.FileName}"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_save_of_release_1_2_goes_on_to_the_result_of_an_unbroken_run()
    {
        Directory.CreateDirectory(folder["saves"]);
        var earlier = MethodDefinition.FromMethod(Solver) with { NumericsVersion = 2 };
        var earlierKey = SaveKey.For(earlier.ToJson(), Point);
        File.Copy(Fixtures.Save, folder[$"saves/{earlierKey.FileName}"]);
        Open().Transfer([new(earlierKey.Method, Key.Method, Reuse.Between(earlier, Solver).ShareOfSave.Value)]);
        using var run = Begin();
        using var file = Open().Open(Key);

        var label = SaveFile.Read(file, run);

        Assert.InRange(label.Share, 0.1, 0.9);
        Assert.Equal(Solver.Solve(Point), run.Finish());
    }

    [Fact]
    public void No_torn_or_damaged_save_replaces_a_good_one()
    {
        var saves = Open();
        var good = SaveAfter(turns: 2);
        var later = SaveAfter(turns: 3);
        Put(saves, good);

        foreach (var at in Enumerable.Range(0, later.Length).Where(at => at < 128 || at % 61 == 0))
        {
            Assert.Throws<IOException>(() => Put(saves, later[..at]));
            Assert.Throws<IOException>(() => Put(saves, Flipped(later, at)));
        }

        Assert.Equal([Stored], Directory.GetFiles(folder["saves"]));
        Assert.Equal(good, File.ReadAllBytes(Stored));
    }

    [Fact]
    public void Only_a_save_that_is_further_on_replaces_another()
    {
        var saves = Open();

        Array.ForEach([2, 3, 2], turns => Put(saves, SaveAfter(turns)));

        Assert.Equal(SaveAfter(turns: 3), File.ReadAllBytes(Stored));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(2000)]
    public void A_save_that_rots_on_the_disk_is_named_and_set_aside(int at)
    {
        Put(Open(), SaveAfter(turns: 2));
        File.WriteAllBytes(Stored, Flipped(File.ReadAllBytes(Stored), at));

        Assert.Null(Open().Open(Key));
        Assert.Contains("is damaged", Assert.Single(warnings));
        Assert.Equal([$"{Stored}.damaged"], Directory.GetFiles(folder["saves"]));
    }

    [Fact]
    public void A_save_goes_with_its_result_but_outlasts_a_failure()
    {
        var saves = Open();
        Put(saves, SaveAfter(turns: 2));

        saves.DeleteFinished([(Solver.Definition, Point, PointResult.Failed("threw"))]);
        Assert.True(File.Exists(Stored));

        saves.DeleteFinished([(Solver.Definition, Point, PointResult.Ok(0.5))]);
        Assert.False(File.Exists(Stored));
    }

    [Fact]
    public void The_limit_is_above_the_largest_realisation()
    {
        var largest = Method.Create("n-body", ("particles", 1e8));

        Assert.InRange(SaveFile.MaxBytes, largest.ScratchBytes + (1 << 20), long.MaxValue);
        var refusal = Assert.Throws<IOException>(() => Open().Put(SaveFile.MaxBytes + 1, _ => Assert.Fail()));
        Assert.Contains("over the limit of 1024", refusal.Message);
    }

    [Fact]
    public void A_whole_save_replaces_a_torn_one_that_claims_to_be_further_on()
    {
        Put(Open(), SaveAfter(turns: 3));
        File.WriteAllBytes(Stored, SaveAfter(turns: 3)[..500]);

        Put(Open(), SaveAfter(turns: 2));

        Assert.Equal(SaveAfter(turns: 2), File.ReadAllBytes(Stored));
    }

    [Fact]
    public void A_save_that_cannot_be_deleted_is_only_named()
    {
        var saves = Open();
        Put(saves, SaveAfter(turns: 2));
        File.Delete(Stored);
        Directory.CreateDirectory(Stored);

        saves.DeleteFinished([(Solver.Definition, Point, PointResult.Ok(0.5))]);

        Assert.StartsWith("Could not remove", Assert.Single(warnings));
    }

    [Fact]
    public void Saves_of_other_settings_are_named_with_their_size()
    {
        Put(Open(), SaveAfter(turns: 2));
        File.WriteAllBytes($"{Stored}.damaged", new byte[1_500_000]);

        Assert.Matches(@"^1 save.* 1\.5 MB: \S+\.damaged\. Delete", UnusedSaves.In(folder.Root, [Solver.Definition]));
        Assert.Matches($@"^2 save.* 1\.504 MB: .*, {Key.FileName}\.", UnusedSaves.In(folder.Root, ["another"]));
    }

    [Fact]
    public void A_path_that_names_no_drive_has_no_known_room() => Assert.Null(Disk.FreeBytes("\0"));

    private static ILongRun Begin() => Solver.LongSolver.Begin(Point, LongRuns.OnThisThread, default);

    private static byte[] SaveAfter(int turns)
    {
        using var run = Begin();
        using var bytes = new MemoryStream();
        for (var turn = 0; turn < turns; turn++)
            run.Advance();
        SaveFile.Write(bytes, new(Key, run.Share, Seconds: 1), run);
        return bytes.ToArray();
    }

    private static byte[] Flipped(byte[] bytes, int at) =>
        [.. bytes[..at], (byte)(bytes[at] ^ 1), .. bytes[(at + 1)..]];

    private static void Put(SaveFolder saves, byte[] bytes) => saves.Put(bytes.Length, file => file.Write(bytes));

    private SaveFolder Open() => new(folder.Root, warnings.Add);
}
