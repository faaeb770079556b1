using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.SweepFiles;

public sealed class RangeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{ from = 0, to = 1, count = 5 }", "0 0.25 0.5 0.75 1")]
    [InlineData("{ from = 0, to = 1, count = 4 }", "0 0.333333333 0.666666667 1")]
    [InlineData("{ from = 0.001, to = 1, count = 4, scale = 'log' }", "0.001 0.01 0.1 1")]
    public void An_axis_by_count_has_both_ends(string range, string values) =>
        Assert.Equal(values, string.Join(' ', Read($"m0 = {range}").Maps[0].M0.Values.Select(GridPoint.Format)));

    [Theory]
    [InlineData("particles", "{ from = 100, to = 1000, count = 3, scale = 'log' }", "100 316 1000")]
    [InlineData("particles", "[499.99999999999994]", "500")]
    [InlineData("field", "[0.30000000000000004, 0.1]", "0.1 0.3")]
    public void A_varied_key_takes_counts_and_the_numbers_that_scripts_print(string key, string range, string values) =>
        Assert.Equal(
            values.Split(' '),
            Read($"m0 = 0.5\nvary.{key} = {range}")
                .Maps.Select(map => map.ValueOf(key))
                .OrderBy(value => value.Number)
                .Select(value => value.Label)
        );

    [Theory]
    [InlineData("m0 = { from = 0, to = 1, count = 3, scale = 'log' }", "log")]
    [InlineData("m0 = { from = 0, to = 1, count = 3, step = 0.5 }", "count")]
    [InlineData("m0 = { from = 0, to = 1, count = 2.5 }", "count")]
    [InlineData("m0 =\u00A00.5", "m0 =<no-break space>0.5")]
    [InlineData("m0 =\u20090.5", "<space U+2009>")]
    [InlineData("m0 = 0.5\nfamily = 'water\u00A0bag'", "water<no-break space>bag")]
    [InlineData("m0 = 0.5\nindex = 1", "index")]
    public void A_fault_is_named(string lines, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(lines)).Message);

    [Fact]
    public void Nothing_is_offered_for_a_word_that_is_like_no_other() =>
        Assert.DoesNotContain("did you mean", Names.Unknown("key", "foo", ["dt", "field", "t_max"]));

    private Sweep Read(string lines) =>
        SweepFile.Read(
            folder.Write("sweep.toml", $"[[map]]\nname = 'map'\nmethod = 'n-body'\nenergy = 0.1\n{lines}"),
            MethodCatalog.Standard
        );
}
