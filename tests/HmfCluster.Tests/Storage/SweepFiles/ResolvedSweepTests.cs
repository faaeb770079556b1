using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.SweepFiles;

public sealed class ResolvedSweepTests : IDisposable
{
    private const string Bodies = "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0.5\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("energy = 1\nvary.field = { from = 0.5, to = 0, step = -0.001 }")]
    [InlineData("energy = 1\nvary.field = { from = 0, to = 1, count = 301 }")]
    [InlineData("energy = 1\nvary.particles = { from = 1000, to = 1e6, count = 200, scale = 'log' }")]
    [InlineData("energy = { from = 0.001, to = 1, count = 500, scale = 'log' }")]
    [InlineData(
        "energy = 1\nvary_together = true\nvary.coupling = { from = 1, to = -1, step = -0.01 }\n"
            + "vary.coupling_2 = { from = 0, to = 0.00002, step = 1e-7 }\n"
            + "vary.drive = { from = 0.1, to = 0.7, count = 201 }"
    )]
    public void A_long_range_stays_a_range_with_the_same_values(string keys)
    {
        var sweep = Parse(Bodies + keys);

        var text = ResolvedSweep.Text(sweep);

        Assert.InRange(text.Length, 1, 700);
        Assert.Equal(Definitions(sweep), Definitions(Parse(text)));
        Assert.Equal<decimal>(sweep.Maps[0].Energy.Values, Parse(text).Maps[0].Energy.Values);
    }

    [Fact]
    public void A_long_list_that_is_nearly_a_range_stays_a_list()
    {
        var values = Enumerable.Range(10, 200).Select(n => n == 50 ? 501 : 10 * n);
        var sweep = Parse($"{Bodies}energy = 1\nvary.particles = [{string.Join(", ", values)}]");

        Assert.Equal(Definitions(sweep), Definitions(Parse(ResolvedSweep.Text(sweep))));
    }

    [Theory]
    [InlineData("0 0\n100 -1\n100 1\n")]
    [InlineData("s,t\n0,0\n-1,100\n1,100\n")]
    public void A_drive_shape_in_a_file_is_the_one_written_out_and_is_kept_as_a_file(string text)
    {
        const string Driven = Bodies + "energy = 1\ndrive = 0.1\ndrive_shape = ";
        folder.Write("pulse.txt", text);
        var inline = Parse(Driven + "[[0, 0], [100, -1], [100, 1]]");

        ShapeFiles.Write(folder["."], inline.Maps[0]);

        Assert.Equal(Definitions(inline), Definitions(Parse(Driven + "'pulse.txt'")));
        Assert.Equal(Definitions(inline), Definitions(Parse($"{Driven}'{ShapeFiles.StemOf("a", "drive_shape")}.csv'")));
    }

    [Theory]
    [InlineData("drive_shape = 'back.txt'", "back.txt: drive_shape must be in order of time")]
    [InlineData("realisations = 0\nrealisation = 2", "give realisations for an ensemble, or realisation")]
    public void A_faulty_drive_file_or_two_kinds_of_realisations_are_refused(string keys, string cause)
    {
        folder.Write("back.txt", "5 0\n1 1\n");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse($"{Bodies}energy = 1\n{keys}")).Message);
    }

    private static IEnumerable<string> Definitions(Sweep sweep) => sweep.Maps.Select(map => map.Method.Definition);

    private Sweep Parse(string text) => SweepFile.Parse(text, folder["s.toml"], MethodCatalog.Standard);
}
