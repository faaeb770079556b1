namespace HmfCluster.Core.Tests.InitialConditions;

public class TableShapeTests
{
    private static readonly (double, double)[] Flat = [(-250, 3), (250, 3)];

    private static readonly (double, double)[] Bell =
    [
        .. Enumerable.Range(-400, 801).Select(i => (i * 0.02, Math.Exp(-i * i * 0.0002))),
    ];

    [Theory]
    [InlineData("vlasov-markers", 5e-4)]
    [InlineData("vlasov-grid", 1e-4)]
    [InlineData("moments", 1e-5)]
    public void Tables_of_the_built_in_shapes_give_their_results(string name, double tolerance) =>
        Assert.Equal(
            Method.Create(name, ("family", "gaussian-waterbag")).MQss(0.8m, -0.2m),
            Method.Create(name, ("theta_table", Bell), ("p_table", Flat)).MQss(0.8m, -0.2m),
            tolerance
        );

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Two_rows_at_one_x_are_a_jump_whichever_way_the_table_runs(int direction)
    {
        (double X, double Density)[] step = [(-3, 0), (-1, 0), (-1, 1), (1, 1), (1, 0), (3, 0)];
        var method = Method.Create(
            "moments",
            ("p_table", step.Select(row => (direction * row.X, row.Density)).ToArray())
        );
        Assert.Equal(Method.Create("moments").MQss(0.8m, -0.2m), method.MQss(0.8m, -0.2m), 1e-9);
    }

    [Fact]
    public void Both_solvers_agree_on_a_pair_that_is_no_family()
    {
        static double At5(string name) =>
            Method
                .Create(
                    name,
                    ("theta_shape", "bimodal"),
                    ("p_table", new[] { (1.0, 0.0), (0, 1), (-1, 0) }),
                    ("t_max", 5)
                )
                .Trace(new(0.4m, 0.1m))
                .MAt(5);
        Assert.Equal(At5("vlasov-markers"), At5("vlasov-grid"), 1e-3);
    }

    [Theory]
    [InlineData("is empty")]
    [InlineData("is empty: every density is zero", -1.0, 0.0, 1.0, 0.0)]
    [InlineData("is negative at x = 0", -1.0, 1.0, 0.0, -1.0, 1.0, 1.0)]
    [InlineData("is asymmetric", -1.0, 1.0, 0.0, 2.0, 1.0, 1.1)]
    [InlineData("is asymmetric", -1.0, 1.0, 2.0, 1.0)]
    [InlineData("is asymmetric: 100%", 0.0, 1.0, 1.0, 0.0)]
    [InlineData("has two rows at x = 1", 1.0, 1.0, -1.0, 1.0, 1.0, 0.0)]
    [InlineData("has 3 rows at x = 1", -1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 1.0, 2.0)]
    [InlineData("is empty: it encloses no mass", 1.0, 1.0, 1.0, 2.0)]
    [InlineData("has a value that is not a finite number", -1.0, double.NaN, 1.0, 1.0)]
    [InlineData("must have from 2", 0.0, 1.0)]
    public void A_bad_table_is_refused_with_its_cause(string cause, params double[] cells)
    {
        var rows = cells.Chunk(2).Select(row => (row[0], row[1])).ToArray();
        Assert.Contains(
            $"p_table {cause}",
            Assert.Throws<ArgumentException>(() => Method.Create("moments", ("p_table", rows))).Message
        );
    }
}
