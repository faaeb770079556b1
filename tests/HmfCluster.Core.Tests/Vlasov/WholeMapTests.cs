using HmfCluster.Core.Tests.Reference;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>The default settings over the whole diagram, and above all on the phase boundary.</summary>
[Trait("Category", "Slow")]
public class WholeMapTests
{
    private static readonly Lazy<List<SolvedRow>> CrossChecked = new(() => SolvedRow.Of("whole-map.csv", "vlasov"));

    [Fact]
    public void Random_points_are_nearly_all_ok() => Assert.InRange(Settled("random").Share(row => row.IsOk), 0.95, 1);

    [Fact]
    public void Random_points_that_are_ok_are_within_the_tolerance() =>
        Assert.InRange(Settled("random").Where(row => row.IsOk).Share(row => row.Miss() <= 0.01), 0.97, 1);

    [Fact]
    public void Cold_points_are_far_better_than_the_tolerance() =>
        Assert.InRange(
            Settled("random").Where(row => row.Reference.Point.Energy <= 0).Select(row => row.Miss()).Median(),
            0,
            0.0005
        );

    [Theory]
    [InlineData("boundary")]
    [InlineData("threshold")]
    public void Hard_points_that_are_ok_are_within_twice_the_tolerance(string set) =>
        Assert.InRange(Settled(set).Where(row => row.IsOk).Share(row => row.Miss() <= 0.02), 0.93, 1);

    [Theory]
    [InlineData("random")]
    [InlineData("boundary")]
    public void The_error_is_calibrated(string set)
    {
        Assert.InRange(Settled(set).Share(row => row.Miss() <= 2 * row.Result.Error), 0.9, 1);
        Assert.InRange(
            Settled(set).Select(row => row.Result.Error.Value).Median()
                / Settled(set).Select(row => row.Miss()).Median(),
            1,
            5
        );
    }

    [Fact]
    public void No_ok_point_is_further_off_than_the_references_own_spread_explains() =>
        Assert.DoesNotContain(CrossChecked.Value, row => row.IsOk && row.Miss() > 0.02 + row.Reference["spread"] / 2);

    [Fact]
    public void No_ok_point_of_the_markers_alone_is_grossly_and_confidently_wrong() =>
        Assert.DoesNotContain(SolvedRow.Of("whole-map.csv", "vlasov-markers"), row =>
            row.IsOk && row.Miss() > 0.1 && row.Miss() > 3 * row.Result.Error
        );

    private static IEnumerable<SolvedRow> Settled(string set) =>
        CrossChecked.Value.Where(row => row.Set == set && row.IsSettled);
}
