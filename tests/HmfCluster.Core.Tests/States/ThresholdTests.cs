using HmfCluster.Core.Methods;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Tests.States;

public class ThresholdTests
{
    public static TheoryData<string> Methods { get; } = [.. MethodCatalog.Standard.Kinds.Select(kind => kind.Name)];

    /// <summary>Linear theory takes only homogeneous starts.</summary>
    public static TheoryData<string> OfAnyStart { get; } =
    [.. MethodCatalog.Standard.Kinds.Select(kind => kind.Name).Except(["linear"])];

    [Theory]
    [MemberData(nameof(OfAnyStart))]
    public void The_threshold_parts_the_states_and_moves_no_number(string name)
    {
        var point = new GridPoint(0.6m, -0.05m);

        var usual = Method.Create(name).Solve(point);
        var high = Method.Create(name, ("threshold", 0.9)).Solve(point);

        Assert.Equal((int)PointState.Magnetised, usual.Column("state"));
        Assert.Equal((int)PointState.Homogeneous, high.Column("state"));
        Assert.Equal(usual.MQss, high.MQss);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_default_threshold_stays_out_of_the_definition(string name)
    {
        Assert.DoesNotContain("threshold", Method.Create(name, ("threshold", 0.05)).Definition);
        Assert.Contains("threshold", Method.Create(name, ("threshold", 0.04)).Definition);
    }

    [Theory]
    [InlineData(0.5, 0.01)]
    [InlineData(0.05, 0.01)]
    [InlineData(0.007, 0.0014)]
    [InlineData(1e-4, 2e-5)]
    public void The_default_tolerance_is_at_most_a_fifth_of_the_threshold(double threshold, double tolerance) =>
        Assert.Equal(
            Method.Create("vlasov", ("threshold", threshold), ("tolerance", tolerance)).Definition,
            Method.Create("vlasov", ("threshold", threshold)).Definition
        );

    [Fact]
    public void The_dynamics_refuses_a_threshold_of_zero() =>
        Assert.Contains(
            "threshold must be between 0.0001 and 1",
            Assert.Throws<ArgumentException>(() => Method.Create("vlasov", ("threshold", 0))).Message
        );

    [Theory]
    [InlineData("lynden-bell", 0.4, 0.11205, 0.11207)]
    [InlineData("equilibrium", 0, 0.249999, 0.25)]
    public void At_a_threshold_of_zero_a_theory_shows_its_continuous_transition(
        string name,
        double m0,
        double below,
        double above
    )
    {
        bool? IsMagnetised(double threshold, double energy) =>
            PointState.Magnetised
            == Phases.PhaseOf(Method.Create(name, ("threshold", threshold)).Solve(new((decimal)m0, (decimal)energy)));

        Assert.True(IsMagnetised(threshold: 0, below));
        Assert.False(IsMagnetised(threshold: 0, above));
        Assert.False(IsMagnetised(threshold: 0.05, below));
    }

    [Fact]
    public void A_low_threshold_shows_that_a_gaussian_magnetises_from_a_quarter_down()
    {
        bool? IsMagnetised(double threshold, decimal energy) =>
            PointState.Magnetised
            == Phases.PhaseOf(
                Method
                    .Create("vlasov-grid", ("family", "cosine"), ("t_max", 1000), ("threshold", threshold))
                    .Solve(new(0, energy))
            );

        Assert.True(IsMagnetised(threshold: 5e-4, 0.243m));
        Assert.False(IsMagnetised(threshold: 5e-4, 0.252m));
        Assert.False(IsMagnetised(threshold: 0.05, 0.215m));
    }
}
