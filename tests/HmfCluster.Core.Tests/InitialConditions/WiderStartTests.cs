using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.InitialConditions;

public class WiderStartTests
{
    private static readonly List<ReferenceRow> Settled =
    [
        .. ReferenceRow.Of("starts.csv").Where(row => row["spread"] <= 0.01),
    ];

    [Fact]
    public void Vlasov_meets_the_reference_rows()
    {
        var solved = Settled.ConvertAll(row => new SolvedRow(row, MethodOf("vlasov", row).Solve(row.Point)));

        Assert.InRange(solved.Share(row => row.IsOk), 0.9, 1);
        Assert.All(solved.Where(row => row.IsOk), row => Assert.InRange(row.Miss(), 0, 0.012));
        Assert.All(solved, row => Assert.NotNull(row.Result.MQss));
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    [Trait("Category", "Slow")]
    public void The_first_collapse_is_the_references(string name) => Assert.All(Settled, row =>
        {
            var trace = MethodOf(name, row, ("t_max", 5)).Trace(row.Point, new() { SnapshotTimes = [6] });
            Assert.Equal(row["m_t1"], trace.MAt(1), 0.005);
            Assert.Equal(row["m_t5"], trace.MAt(5), 0.005);
        });

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(19)]
    [InlineData(28)]
    [Trait("Category", "Slow")]
    public void A_million_particles_meet_a_row_of_each_kind(int index)
    {
        var row = Settled[index];
        var result = MethodOf("n-body", row, ("particles", 1e6), ("realisations", 1)).Solve(row.Point);

        Assert.Equal(row["m_qss"], result.Column("m_net").Value, 0.006);
    }

    [Theory]
    [InlineData("thermal", 0, 0.773130, -0.148865)]
    [InlineData("polytrope", 0.5, 0.8, -0.171577)]
    [InlineData("polytrope", 1, 0.7, -0.061275)]
    public void A_stationary_start_stays(string family, double index, double m0, double energy)
    {
        (string, Setting)[] start = index > 0 ? [("family", family), ("index", index)] : [("family", family)];
        var point = new GridPoint((decimal)m0, (decimal)energy);

        Assert.All(Method.Create("vlasov", [.. start, ("t_max", 50)]).Trace(point).Column("m"), m =>
            Assert.Equal(m0, m, 0.002)
        );
        Assert.Equal(m0, Method.Create("pendula", start).Solve(point).MQss.Value, 0.001);
    }

    [Theory]
    [InlineData(0.05, 0.525573, 6, 10)]
    [InlineData(0.125, 0.306002, 8, 16)]
    [InlineData(0.2, 0.116166, 10, 20)]
    [InlineData(0.3, -0.109956, 10, 20)]
    [InlineData(0.5, -0.506054, 4, 8)]
    public void A_small_cosine_grows_or_decays_as_the_dispersion_relation_says(
        double energy,
        double rate,
        double from,
        double to
    )
    {
        var trace = Method
            .Create("vlasov-grid", ("family", "cosine"), ("t_max", to))
            .Trace(new(0.0001m, (decimal)energy));

        Assert.Equal(1, Math.Log(trace.MAt(to) / trace.MAt(from)) / (to - from) / rate, 0.02);
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-grid")]
    [InlineData("n-body")]
    [InlineData("pendula")]
    public void A_point_without_such_a_start_is_unsupported_with_the_reason(string name)
    {
        var cosine = Method.Create(name, ("family", "cosine")).Solve(new(0.51m, 0.1m));
        var tilted = Method.Create(name, ("covariance", 0.5)).Solve(new(0.9m, -0.3m));

        Assert.All([cosine, tilted], result => Assert.Equal(PointStatus.Unsupported, result.Status));
        Assert.Contains("above m0 = 0.5", cosine.Note);
        Assert.Contains("covariance", tilted.Note);
    }

    [Theory]
    [InlineData("waterbag", "index", 1.0, "only with")]
    [InlineData("polytrope", "p_shape", "gaussian", "does not go with")]
    [InlineData("polytrope", "index", 0.4, "between 0.5 and 20")]
    public void Keys_that_do_not_go_together_are_refused(string family, string key, object value, string reason)
    {
        Setting setting = value is double number ? (Setting)number : (string)value;

        Assert.Contains(
            reason,
            Assert.Throws<ArgumentException>(() => Method.Create("vlasov", ("family", family), (key, setting))).Message
        );
    }

    private static Method MethodOf(string name, ReferenceRow row, params (string, Setting)[] more)
    {
        (string, Setting)[] index = row.Text("index") == "" ? [] : [("index", row["index"])];
        return Method.Create(
            name,
            [
                ("family", row.Text("family")),
                ("covariance", row["covariance"]),
                ("field", row["field"]),
                .. index,
                .. more,
            ]
        );
    }

    /// <summary>A filled ellipse projects to a semicircle, whose kurtosis is 2.</summary>
    [Theory]
    [InlineData(0.9999)]
    [InlineData(1)]
    public void A_polytrope_keeps_its_momenta_as_it_narrows_to_a_line(double m0)
    {
        var start = Family.Read(new([("family", "polytrope")])).At(new((decimal)m0, 0), Model.Standard);

        Assert.Equal(2, start.MeanFourthP / (start.MeanSquareP * start.MeanSquareP), 0.005);
    }
}
