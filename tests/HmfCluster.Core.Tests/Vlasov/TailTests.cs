namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>
/// A ten-thousandth of the mass, far out in p, holds nearly all of the kinetic energy. The core is all but cold.
/// </summary>
public class TailTests
{
    private static readonly GridPoint Point = new(0.6m, 0.05m);

    private static readonly (string, Setting) FarTail = (
        "p_table",
        new[] { (-1000.0, 0.0), (-1, 1e-7), (0, 1), (1, 1e-7), (1000, 0) }
    );

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    public void The_tails_energy_is_not_given_to_the_core(string name)
    {
        var trace = Method.Create(name, FarTail).Trace(Point);
        Assert.Equal(PointStatus.Ok, trace.Result.Status);
        Assert.Equal(0.79, trace.Result.MQss.Value, 0.005);

        // The tail's share of m is not followed.
        Assert.Equal(0.05, trace.Column("energy")[0], 1e-4 * 0.6 * 0.6);
    }

    [Fact]
    public void A_box_that_cuts_the_tail_off_does_not_give_its_energy_to_the_core() =>
        Assert.Equal(0.79, Method.Create("vlasov-grid", FarTail, ("p_max", 2.5)).Solve(Point).MQss.Value, 0.005);

    [Fact]
    public void A_box_that_holds_the_tail_cannot_resolve_the_core()
    {
        var result = Method.Create("vlasov-grid", FarTail, ("t_max", 10)).Solve(Point);
        Assert.NotEqual(PointStatus.Ok, result.Status);
        Assert.Contains("vlasov-markers", result.Note);
    }

    [Fact]
    public void A_power_law_tail_needs_no_more_markers_than_a_gaussian()
    {
        var xs = Enumerable.Range(-400, 801).Select(k => Math.Sinh(k / 50.0));
        (string, Setting) student = ("p_table", xs.Select(x => (x, Math.Pow(2 + x * x, -1.5))).ToArray());
        var many = Method
            .Create("vlasov-markers", student, ("markers", 200_000), ("estimate_error", false))
            .Solve(Point);
        Assert.Equal(many.MQss.Value, Method.Create("vlasov-markers", student).Solve(Point).MQss.Value, 0.003);
    }
}
