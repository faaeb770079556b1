using HmfCluster.Core;
using HmfCluster.Storage.ShapeTables;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.ShapeTables;

/// <summary>Tables as pandas, R, NumPy, Fortran, Mathematica and a plot digitiser write them.</summary>
public class SampleTests
{
    [Theory]
    [InlineData("pandas-default-header.csv", "the header that pandas gives", -2.0, 0.0, -1.0, 0.1, 1.0, 0.1, 2.0, 0.0)]
    [InlineData("pandas-index.csv", "took column 2 as x and column 3", -1.0, 0.0, 0.0, 1.0, 1.0, 0.0)]
    [InlineData("pandas-series.csv", "ending with ',0'", -1.0, 0.0, 0.0, 1.0, 1.0, 0.0)]
    [InlineData("savetxt-density-first.txt", "took column 2 as x and column 1", -1.0, 0.0, 0.0, 1.0, 1.0, 0.0)]
    [InlineData("fortran-3-digit-exponent.dat", "", -25.0, 1.9185557e-136, 0.0, 1.0, 25.0, 1.9185557e-136)]
    [InlineData("mathematica-fractions.csv", "", -1.0, 0.0, -0.5, 0.75, 0.0, 1.0, 0.5, 0.75, 1.0, 0.0)]
    [InlineData("row-count-first.dat", "ending with '3'", -1.0, 0.0, 0.0, 1.0, 1.0, 0.0)]
    [InlineData(
        "rounding-negative.txt",
        "of rounding size for 0",
        -1.4142135623730951,
        0.0,
        0.0,
        1.0,
        1.4142135623730951,
        0.0
    )]
    [InlineData("half.csv", "could be a header(.|\n)*was mirrored.*one-sided", -1.0, 0.0, 0.0, 1.0, 1.0, 0.0)]
    [InlineData("step.csv", "", -1.0, 0.0, -1.0, 1.0, 1.0, 1.0, 1.0, 0.0)]
    public void A_sample_gives_its_rows_and_says_how(string name, string said, params double[] cells)
    {
        var table = Read(name, "p_table");
        Assert.Equal(cells.Chunk(2).Select(row => (row[0], row[1])), table.Rows);
        Assert.Matches(said == "" ? "^$" : said, table.Said());
    }

    [Theory]
    [InlineData("theta-periodic-grid.txt", 0.5)]
    [InlineData("theta-0-to-2pi.txt", 1)]
    public void A_grid_on_the_circle_runs_from_minus_to_plus_pi(string name, double amplitude)
    {
        var rows = Read(name, "theta_table").Rows;
        Assert.Equal((65, -Math.PI, Math.PI), (rows.Length, rows[0].X, rows[^1].X));
        Assert.All(rows, row => Assert.Equal(1 + amplitude * Math.Cos(row.X), row.Density, 1e-12));
    }

    [Theory]
    [InlineData("histogram-1e6.csv", 79_400)]
    [InlineData("digitized.csv", 1)]
    public void A_noisy_gaussian_has_its_sides_averaged(string name, double peak)
    {
        var table = Read(name, "p_table");
        Assert.Equal(table.Rows.Select(row => (-row.X + 0, row.Density)).Reverse(), table.Rows);
        Assert.All(table.Rows, row => Assert.Equal(Math.Exp(-row.X * row.X / 2), row.Density / peak, 0.012));
        Assert.Matches(
            @"asymmetry of [01]\.\d+% of its mass",
            Assert.Single(table.Origin.Remarks, remark => remark.IsWarning).Text
        );
    }

    [Fact]
    public void A_step_is_the_waterbag() =>
        Assert.Equal(
            Method.Create("vlasov").Solve(new(0.8m, -0.1m)).MQss.Value,
            Method.Create("vlasov", ("p_table", Read("step.csv", "p_table"))).Solve(new(0.8m, -0.1m)).MQss.Value,
            1e-6
        );

    [Fact]
    public async Task The_header_of_pandas_no_longer_gives_the_other_phase()
    {
        using var folder = new ScratchFolder();
        var table = $"p_table={Tables.Sample("pandas-default-header.csv")}";

        var point = await Programs.Hmf(
            folder,
            "point",
            "--method",
            "vlasov",
            "--m0",
            "0.1",
            "--energy",
            "0.15",
            "--set",
            table,
            "--out",
            "."
        );

        Assert.Matches(@"m_qss +0\.0[0-4]", point.Expect(0).Output);
        Assert.Matches("WRN .*pandas-default-header.csv: p_table: took line 1", point.Log);
        Assert.True(File.Exists(folder["p_table.png"]));
    }

    private static Setting.Table Read(string name, string key) => ShapeTable.Read(Tables.Sample(name), key);
}
