using HmfCluster.Core.Tests.Reference;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>The default settings over the whole diagram, and above all on the phase boundary.</summary>
public class WholeMapTests
{
    private static readonly Lazy<List<Row>> CrossChecked = new(() => Solve("vlasov"));

    [Fact]
    public void Random_points_are_nearly_all_ok() => Assert.InRange(Share(Settled("random"), row => row.IsOk), 0.95, 1);

    [Fact]
    public void Random_points_that_are_ok_are_within_the_tolerance() =>
        Assert.InRange(Share(Settled("random").Where(row => row.IsOk), row => row.Miss <= 0.01), 0.97, 1);

    [Fact]
    public void Cold_points_are_far_better_than_the_tolerance() =>
        Assert.InRange(
            Settled("random").Where(row => row.Reference.Point.Energy <= 0).Select(row => row.Miss).Median(),
            0,
            0.0005
        );

    [Theory]
    [InlineData("boundary")]
    [InlineData("threshold")]
    public void Hard_points_that_are_ok_are_within_twice_the_tolerance(string set) =>
        Assert.InRange(Share(Settled(set).Where(row => row.IsOk), row => row.Miss <= 0.02), 0.93, 1);

    [Theory]
    [InlineData("random")]
    [InlineData("boundary")]
    public void The_error_is_calibrated(string set)
    {
        Assert.InRange(Share(Settled(set), row => row.Miss <= 2 * row.Result.Error), 0.9, 1);
        Assert.InRange(
            Settled(set).Select(row => row.Result.Error.Value).Median() / Settled(set).Select(row => row.Miss).Median(),
            1,
            5
        );
    }

    [Fact]
    public void No_ok_point_is_grossly_wrong() =>
        Assert.DoesNotContain(CrossChecked.Value, row => row.IsOk && row.Miss > 0.15);

    [Fact]
    public void No_ok_point_of_the_markers_alone_is_grossly_and_confidently_wrong() =>
        Assert.DoesNotContain(Solve("vlasov-markers"), row =>
            row.IsOk && row.Miss > 0.15 && row.Miss > 3 * row.Result.Error
        );

    private static IEnumerable<Row> Settled(string set) =>
        CrossChecked.Value.Where(row => row.Reference.Text("set") == set && row.Reference["spread"] <= 0.01);

    private static double Share(IEnumerable<Row> rows, Func<Row, bool> holds) =>
        rows.Average(row => holds(row) ? 1.0 : 0);

    private static List<Row> Solve(string name) =>
        [
            .. from family in ReferenceRow.Of("whole-map.csv").GroupBy(row => row.Text("family"))
            let method = Method.Create(name, ("family", family.Key))
            from row in family
            select new Row(row, method.Solve(row.Point)),
        ];

    private sealed record Row(ReferenceRow Reference, PointResult Result)
    {
        public bool IsOk => Result.Status == PointStatus.Ok;

        public double Miss => Math.Abs(Result.MQss.Value - Reference["m_qss"]);
    }
}
