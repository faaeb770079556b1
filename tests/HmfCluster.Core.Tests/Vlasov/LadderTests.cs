using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.CrossChecked;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>The rules of vlasov, on made-up runs.</summary>
public class LadderTests
{
    private static readonly Timing Window = new(Dt: 1, AverageFrom: 250, TMax: 300);

    [Theory]
    [InlineData(0.009, 4, 1, 1)]
    [InlineData(0.012, 4, 4, 4)]
    [InlineData(0.015, 4, 4, 3)]
    [InlineData(0.02, 4, 3, 3)]
    [InlineData(0.025, 4, 3, 2)]
    [InlineData(0.3, 4, 2, 2)]
    [InlineData(0.02, 3, 2, 2)]
    [InlineData(0.3, 5, 5, 5)]
    public void The_stronger_the_chaos_the_sooner_it_is_given_up(double size, int maxLevel, int markers, int check)
    {
        // Each run has a bump of its own in its history, so any two are this far apart.
        FlowRun Bumped(int place) =>
            Run(new(0.4, 0, 0, 0.4, [.. Enumerable.Range(0, 18).Select(knot => knot == place ? 3 * size : 0)]));

        var last = new Ladder(Model.Standard, Window, Ladder.DefaultTolerance, maxLevel).Climb(
            m0: 0.5,
            markers: (level, _) => (Bumped(2 * level), IsGrid: false),
            check: (level, _) => (Bumped(2 * level + 1), IsGrid: true)
        );
        Assert.Equal((markers, check), (last.Markers.Level, last.Check.Level));
    }

    [Fact]
    public void An_error_of_the_markers_alone_is_no_chaos()
    {
        var last = Climb(maxLevel: 4, markers: level => level < 3 ? 0.2 * level + 0.1 : 0, check: _ => 0);
        Assert.Equal(PointStatus.Ok, last.ToResult(Model.Standard, Window).Status);
    }

    [Fact]
    public void A_doubtful_range_holds_the_last_two_runs_of_both_solvers()
    {
        var result = Climb(maxLevel: 1, markers: level => level < 1 ? 0.4 : 0.2, check: _ => 0.2)
            .ToResult(Model.Standard, Window);
        Assert.Equal(0.1, result.Error.Value, 1e-12);
        Assert.Contains("span 0.000 to 0.400", result.Note);
    }

    [Theory]
    [InlineData(0.5, 0.33, 2, 1)]
    [InlineData(0.97, 0.31, 1, 1)]
    [InlineData(0.97, 0.33, 3, 2)]
    public void A_narrow_start_that_has_moved_must_agree_twice(double m0, double coarsest, int markers, int check)
    {
        var last = Climb(maxLevel: 4, markers: level => level < 1 ? coarsest : 0.3, check: _ => 0.3, m0);

        Assert.Equal((markers, check), (last.Markers.Level, last.Check.Level));
        Assert.Equal(PointStatus.Ok, last.ToResult(Model.Standard, Window).Status);
    }

    [Fact]
    public void One_agreement_of_a_sensitive_point_is_doubtful_and_keeps_the_earlier_error()
    {
        var last = Climb(maxLevel: 4, markers: _ => 0.3, check: level => level < 4 ? 0.32 - 0.001 * level : 0.3);
        var result = (last with { IsSensitive = true }).ToResult(Model.Standard, Window);

        Assert.InRange(last.Error, 0, 0.01);
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Equal(0.017, result.Error.Value, 1e-9);
        Assert.Contains("one agreement may be chance", result.Note);
    }

    [Theory]
    [InlineData(0.5, 4)]
    [InlineData(0.97, 3)]
    public void A_sensitive_point_skips_a_last_run_that_could_not_settle_it(double m0, int lastCheck)
    {
        var last = Climb(maxLevel: 4, markers: level => level < 1 ? 0.4 : 0.32, check: _ => 0.3, m0);

        Assert.Equal((4, lastCheck), (last.Markers.Level, last.Check.Level));
        Assert.Equal(PointStatus.Doubtful, last.ToResult(Model.Standard, Window).Status);
    }

    [Fact]
    public void Solvers_that_end_on_different_slopes_have_not_settled()
    {
        var last = new Ladder(Model.Standard, Window, Ladder.DefaultTolerance, MaxLevel: 1).Climb(
            m0: 0.5,
            markers: (_, _) => (Run(new(0.3, 0, Trend: 0.03, 0.3, [0.3])), IsGrid: false),
            check: (_, _) => (Steady(0.3), IsGrid: true)
        );

        Assert.Equal(0.015, last.Error, 1e-12);
    }

    private static Agreement Climb(int maxLevel, Func<int, double> markers, Func<int, double> check, double m0 = 0.5) =>
        new Ladder(Model.Standard, Window, Ladder.DefaultTolerance, maxLevel).Climb(
            m0,
            markers: (level, _) => (Steady(markers(level)), IsGrid: false),
            check: (level, _) => (Steady(check(level)), IsGrid: true)
        );

    private static FlowRun Steady(double m) => Run(new(m, 0, 0, m, [m]));

    private static FlowRun Run(Course m) => new([m], 0, 0, 0, ColumnValues.None.With("m_abs", m.MeanSize));
}
