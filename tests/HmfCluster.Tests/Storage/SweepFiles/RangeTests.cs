using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Sweeps.Comparison;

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
    [InlineData("0.3333333333333333", "0.333333333", "m0 = 0.3333333333333333 is rounded to 0.333333333")]
    [InlineData("3.333333333333333e-7", "0.000000333333", "rounded to 0.000000333333")]
    [InlineData("[0.3000000000001, 0.123456789012, 0.6666666666666666]", "0.123456789012 0.3 0.666666667", "1 more")]
    [InlineData("[0.1234567890123, 0.1234567891234]", "0.123456789012 0.123456789123", "1 more")]
    [InlineData("{ from = 0, to = 1, step = 0.3333333333333333 }", "0 0.333333333 0.666666667 1", "9 decimals")]
    [InlineData("{ from = 0.5, to = 0, step = 0.16666666666666669 }", "0 0.166666667 0.333333333 0.5", "9 decimals")]
    [InlineData("{ from = 0.3333333333333333, to = 1, count = 3 }", "0.333333333 0.666666667 1", "is rounded")]
    public void A_number_that_is_too_long_is_rounded_with_a_remark(string given, string values, string remark)
    {
        var sweep = Read($"m0 = {given}");

        Assert.Equal(values, string.Join(' ', sweep.Maps[0].M0.Values.Select(GridPoint.Format)));
        Assert.Contains("sweep.toml:5: ", sweep.Remarks.Single());
        Assert.Contains(remark, sweep.Remarks.Single());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void An_axis_by_count_refines_to_round_numbers(int refine)
    {
        var map = Read($"m0 = {{ from = 0, to = 1, count = 4 }}\nrefine = {refine}").Maps[0];

        var rows = map.Solved(point => PointResult.Ok(point.M0 < 0.26m ? 0 : 1)).Rows;

        Assert.Contains(rows, row => row.Point.M0 == 0.25m);
        Assert.Equal(refine, rows.Max(row => row.Halvings));
    }

    [Fact]
    public void A_refined_point_that_was_stored_unrounded_is_not_solved_again()
    {
        var map = Read("m0 = { from = 0, to = 1, count = 4 }\nrefine = 2").Maps[0];
        var stored = map
            .M0.Values.AddRange(0.1666666665m, 0.24999999975m)
            .ToDictionary(m0 => new GridPoint(m0, 0.1m), m0 => PointResult.Ok(m0 < 0.26m ? 0 : 1));

        Assert.Equal(stored.Keys, Refinement.Points(map, stored).Select(planned => planned.Point));
    }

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
    public void A_fault_in_a_range_is_named(string lines, string message) =>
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
