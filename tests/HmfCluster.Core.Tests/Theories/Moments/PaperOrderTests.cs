using HmfCluster.Core.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Theories.Moments;

public class PaperOrderTests
{
    private static readonly Method Lo = Method.Create("lo");
    private static readonly Method Nlo = Method.Create("nlo");

    public static TheoryData<string> Rows => ReferenceRow.All("moments.csv");

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_papers_orders_match_the_reference(string line)
    {
        var row = new ReferenceRow("moments.csv", line);
        var trace = (row.Text("method") == "lo" ? Method.Create("lo", ("covariance", row["covariance"])) : Nlo).Trace(
            row.Point
        );
        Assert.Equal(row["m_t2"], trace.MAt(2), 1e-6);
        Assert.Equal(row["m_t5"], trace.MAt(5), 1e-6);
        Assert.Equal(row["m_t20"], trace.MAt(20), 1e-6);
        Assert.Equal(row["m_qss"], trace.Result.MQss.Value, 1e-5);
        Assert.Equal(PointStatus.Ok, trace.Result.Status);
        Assert.All(trace.Column("energy"), energy => Assert.Equal((double)row.Point.Energy, energy, 1e-7));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    [InlineData(20)]
    public void Lo_ends_on_its_closed_form_whatever_the_damping(double damping)
    {
        var lo = Method.Create("lo", ("damping", damping));
        var random = new Random(1);
        GridPoint[] edges =
        [
            new(0, 0),
            new(1, -0.5m),
            new(0, 0.5m),
            new(1, 0.17m),
            new(1e-9m, 0.2m),
            new(0.5m, 0.1666m),
        ];
        foreach (
            var point in Enumerable
                .Range(0, 100)
                .Select(_ => new GridPoint(random.Next(1001) / 1000m, random.Next(-500, 501) / 1000m))
                .Concat(edges)
                .Where(point => point.IsPhysical)
        )
        {
            var result = lo.Solve(point);
            var magnetised =
                Model.Standard.RegionOf(point) == Region.Cold
                || (Model.Standard.RegionOf(point) == Region.Warm && result.MQss > 0);
            Assert.Equal(PointStatus.Ok, result.Status);
            Assert.Equal(magnetised ? (1 + Math.Sqrt(1 - 6 * (double)point.Energy)) / 3 : 0, result.MQss.Value, 1e-5);
        }
    }

    [Theory]
    [InlineData("lo")]
    [InlineData("nlo")]
    public void The_warm_region_has_fringes(string name)
    {
        var method = Method.Create(name);
        var magnetised = Enumerable.Range(1, 160).Select(i => method.MQss(0.95m, i * 0.001m) > 0).ToList();
        Assert.InRange(magnetised.Zip(magnetised.Skip(1)).Count(pair => pair.First != pair.Second), 3, 160);
    }

    [Fact]
    public void An_impossible_covariance_is_computed_but_doubtful()
    {
        var method = Method.Create("lo", ("covariance", 0.25));
        var result = method.Solve(new(0.9m, -0.3m));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Equal(Lo.MQss(0.9m, -0.3m), result.MQss.Value, 1e-6);
        Assert.Equal(PointStatus.Ok, method.Solve(new(0.5m, -0.09375m)).Status);
    }

    [Fact]
    public void A_large_kurtosis_cannot_reach_small_m0()
    {
        var method = Method.Create("nlo", ("kurtosis_theta", 3));
        Assert.Equal(PointStatus.Unsupported, method.Solve(new(0.499m, 0)).Status);
        Assert.Equal(0.5, method.Trace(new(0.5m, 0)).MAt(0), 1e-12);
    }

    [Theory]
    [InlineData(0.7, -0.15)]
    [InlineData(0.01, 0.3)]
    public void Without_damping_there_is_no_limit(double m0, double energy) =>
        Assert.StartsWith(
            "not converged",
            Method.Create("lo", ("damping", 0)).Solve(new((decimal)m0, (decimal)energy)).Note
        );
}
