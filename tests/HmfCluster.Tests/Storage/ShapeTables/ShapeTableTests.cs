using System.Text;
using static HmfCluster.Tests.Storage.ShapeTables.Tables;

namespace HmfCluster.Tests.Storage.ShapeTables;

public sealed class ShapeTableTests
{
    [Theory]
    [InlineData("-1.5,0\n0,0.25\n1.5,0")]
    [InlineData("x, density\r\n-1.5, 0\r\n0, 0.25\r\n1.5, 0\r\n")]
    [InlineData("sep=;\nx;density\n-1,5;0\n0;0,25\n1,5;0\n")]
    [InlineData("-1,5\t0\n0\t0,25\n1,5\t0\n")]
    [InlineData("  -1,5   0\n   0   0,25\n   1,5   0\n")]
    [InlineData("\"x\",\"f\"\n\"-1,5\",\"0\"\n\"0\",\"0,25\"\n\"1,5\",\"0\"\n")]
    [InlineData("Run 5, 2024,\n,,\nx,f,\n-1.5,0,\n\n,,\n0,.25,\n+1.5,0.,\n")]
    [InlineData("# x f\n#### made by hand\n-1.5D+00 0 # edge\n0 2.5e-1\n1.5 0\n")]
    [InlineData("| x | f |\n|---|---|\n| −1.5 | 0 |\n| 0 | 0.25 |\n| 1.5 | 0 |\n")]
    [InlineData("density,x,remark\n0,-1.5,edge\n0.25,0\n0,1.5,run 2\n")]
    [InlineData("Density,p\n0,-1.5\n0.25,0\n0,1.5\n")]
    [InlineData("v,p\n-1.5,0\n0,0.25\n1.5,0\n")]
    [InlineData("# density profile\n-1.5 0\n0 0.25\n1.5 0\n")]
    [InlineData("\"\",\"x\",\"y\"\n\"1\",-1.5,0\n\"2\",0,0.25\n\"3\",1.5,0\n")]
    [InlineData("\"V1\" \"V2\"\n\"1\" -1.5 0\n\"2\" 0 0.25\n\"3\" 1.5 0\n")]
    [InlineData(",0,1\n7,-1.5,0\n12,0,0.25\n40,1.5,0\n")]
    [InlineData("0,-1.5,0\n1,0,0.25\n2,1.5,0\n")]
    [InlineData("0,1\n-1.5,0\n0,0.25\n1.5,0\n")]
    [InlineData("-1.5 0 0.01\n0 0.25 0.02\n1.5 0 0.01\n")]
    [InlineData("a,b,stderr\n-1.5,0,1\n0,0.25,2\n1.5,0,1\n")]
    [InlineData("{{-3/2, 0},\n {0, 2.5*^-1},\n {1.5`, 0}}\n")]
    [InlineData("3 2\n-1.5 0\n0 0.25\n1.5 0\n")]
    [InlineData("f x\n3\n0 -1.5\n0.25 0\n0 1.5\n")]
    [InlineData("y,p\n-1.5,0\n0,0.25\n1.5,0\n")]
    [InlineData("err,density,x,\n1,0,-1.5,0\n1,0.25,0,1\n1,0,1.5,2\n")]
    [InlineData(",x,density,remark\n0,-1.5,0,edge\n1,0,0.25,peak\n2,1.5,0,edge\n")]
    [InlineData("\"x\"    \"f\"\n\"-1,5\"    \"0,0\"\n\"0,0\"    \"0,25\"\n\"1,5\"    \"0,0\"\n")]
    public void Every_dialect_gives_the_same_rows(string text)
    {
        foreach (
            var encoding in new[]
            {
                Encoding.UTF8,
                Encoding.Unicode,
                new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
            }
        )
            Assert.Equal<(double, double)>([(-1.5, 0), (0, 0.25), (1.5, 0)], Read(text, encoding: encoding).Rows);
    }

    [Theory]
    [InlineData("x,f\n-1,n/a\n0,1\n1,0\n", ":2: expected two plain numbers, x and density, not '-1,n/a'")]
    [InlineData("NaN,0\n0,1\n1,0\n", ":1: expected two plain numbers")]
    [InlineData("-1,0\n#DIV/0!,1\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n####,1\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n0,1e999\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n0,1\n1,0\nTotal,1\n", ":4: expected two plain numbers")]
    [InlineData("-1,0\n0,0,25\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("4\n-1,0\n0,1\n1,0\n", ":1: expected two plain numbers")]
    [InlineData("x,f\n,0\n0,1\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0,0.1\n0,1\n1,0,0.1\n", ":2: expected 3 plain numbers")]
    [InlineData("-1,0\n0,1/0\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1\t0\n0\t1,250\n1\t0\n", ":2: '1,250' may have a decimal or a thousands mark")]
    [InlineData("-1;900\n0;1.250\n1;900\n", ":2: '1.250' may have a decimal or a thousands mark")]
    [InlineData("-1,5;0\n0;1.250\n1,5;0\n", ":1: '-1,5' has a comma but '1.250' on line 2 has a point")]
    public void A_faulty_or_ambiguous_row_is_named_and_never_dropped(string text, string message) =>
        Assert.Contains($"shape.csv{message}", Refusal(text));

    [Theory]
    [InlineData(
        "-1,0,5\n0,1,0\n1,0,5\n",
        "with column 1 as x and column 2 as the density; or with column 1 as x and column 3"
    )]
    [InlineData(
        "0 0 1\n1 1 0.5\n2 2 0\n",
        "with column 2 as x and column 3 as the density; or with column 1 as x and column 2"
    )]
    [InlineData(
        "0,1\n1,0.5\n-1,0.5\n2,0\n-2,0\n",
        "with line 1, '0,1', as a row, .*; or with line 1, '0,1', as a header"
    )]
    [InlineData("1,1\n3,1\n", "the density below \\|x\\| = 1 may be 0, or go on at 1")]
    public void Two_plausible_readings_are_refused_and_both_named(string text, string both) =>
        Assert.Matches($"can be read in two ways: {both}", Refusal(text));

    [Fact]
    public void A_circle_that_peaks_in_the_middle_of_its_range_has_two_readings() =>
        Assert.Contains(
            "can be read in two ways",
            Refusal(Csv(Enumerable.Range(0, 64).Select(i => i * Math.Tau / 64), x => 1 - Math.Cos(x)), "theta_table")
        );

    [Fact]
    public void A_circle_in_degrees_is_centred()
    {
        var table = Read(
            Csv(Enumerable.Range(0, 36).Select(i => 5.0 + 10 * i), x => 1 + double.CosPi(x / 180)),
            "theta_table"
        );
        Assert.Equal((-180, 180), (table.Rows[0].X, table.Rows[^1].X));
        Assert.All(table.Rows, row => Assert.Equal(1 + double.CosPi(row.X / 180), row.Density, 0.005));
    }

    [Fact]
    public void Half_of_a_bell_that_happens_to_end_at_two_pi_is_no_circle() =>
        Assert.Contains(
            "was mirrored",
            Read(Csv(Enumerable.Range(0, 65).Select(i => i * Math.Tau / 64), x => Math.Exp(-x * x / 2)), "theta_table")
                .Said()
        );

    [Theory]
    [InlineData(0.05, 0, 0)]
    [InlineData(0, 0.1, 0)]
    [InlineData(0, 0, 0.6)]
    public void A_shift_a_skew_or_a_second_beam_is_no_noise(double shift, double skew, double beam)
    {
        double Density(double x) =>
            Math.Exp(-(x - shift) * (x - shift) / 2) * (1 + skew * Math.Sin(3 * x)) + (x == 2 ? beam : 0);
        Assert.Contains("is asymmetric", Refusal(Csv(Enumerable.Range(-25, 51).Select(i => i / 5.0), Density)));
    }

    [Theory]
    [InlineData("1,0\n-1,0\n0,1\n")]
    [InlineData("0,1\n-1,0\n1,0\n")]
    [InlineData("1,1\n0,2\n-1,1.001\n")]
    public void A_table_that_needs_no_mending_keeps_its_rows_and_their_order(string text) =>
        Assert.Equal(
            text,
            string.Concat(Read(text).Rows.Select(row => FormattableString.Invariant($"{row.X},{row.Density}\n")))
        );

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void A_hundred_thousand_rows_keep_their_moments(double noise)
    {
        var random = new Random(2);
        var xs = Enumerable.Range(0, 100_000).Select(i => (i - 49_999.5) * 1.6e-4);

        var table = Read(Csv(xs, x => Math.Exp(-x * x / 2) * (1 + noise * (random.NextDouble() - 0.5))));

        Assert.Equal(3, table.Kurtosis(), 5e-5 + noise / 50);
        Assert.Contains("was averaged down to", table.Said());
    }

    [Fact]
    public void Too_many_rows_are_refused() =>
        Assert.EndsWith(
            "over the limit of 1000000 rows",
            Refusal(string.Concat(Enumerable.Repeat("1,1\n", 1_002_000)))
        );

    [Theory]
    [InlineData("theta_table", Math.PI, true)]
    [InlineData("theta_table", 1.5, false)]
    [InlineData("p_table", Math.PI, false)]
    public void An_angle_over_the_whole_turn_is_said_to_be_stretched(string key, double end, bool isSaid)
    {
        var table = Read(Csv(Enumerable.Range(-20, 41).Select(i => end * i / 20), x => 1 + 0.5 * Math.Cos(x)), key);

        Assert.Equal(isSaid, table.Said().Contains("\"cosine\" and \"von-mises\" are not"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_flat_table_or_a_narrow_bell_keeps_its_shape_and_gets_no_warning(double steepness)
    {
        var angles = Enumerable.Range(-20, 41).Select(i => Math.PI * i / 20);

        var table = Read(Csv(angles, x => Math.Exp(-steepness * x * x)), "theta_table");

        Assert.DoesNotContain("another shape", table.Said());
    }
}
