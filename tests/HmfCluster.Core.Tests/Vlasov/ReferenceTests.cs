using HmfCluster.Core.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Vlasov;

[Trait("Category", "Slow")]
public class ReferenceTests
{
    public static TheoryData<string> Rows => ReferenceRow.All("vlasov.csv");

    [Theory]
    [MemberData(nameof(Rows))]
    public void Markers_match_the_reference(string line) =>
        Check("vlasov-markers", new("vlasov.csv", line), mayDecline: false);

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_cross_checked_method_matches_the_reference(string line) =>
        Check("vlasov", new("vlasov.csv", line), mayDecline: false);

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_grid_matches_the_reference_or_declines_a_singular_start(string line) => CheckGrid(line, "strang");

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_grid_with_the_force_gradient_step_matches_the_reference(string line) =>
        CheckGrid(line, "force-gradient");

    private static void CheckGrid(string line, string splitting)
    {
        var row = new ReferenceRow("vlasov.csv", line);
        Check(
            "vlasov-grid",
            row,
            mayDecline: row.Point.M0 >= 0.98m || Model.Standard.MeanSquareP(row.Point) <= 0.02m,
            ("splitting", splitting)
        );
    }

    private static void Check(string name, ReferenceRow row, bool mayDecline, params (string, Setting)[] keys)
    {
        var result = Method.Create(name, [("family", row.Text("family")), .. keys]).Solve(row.Point);
        if (mayDecline && result.Status is PointStatus.Doubtful or PointStatus.Unsupported)
        {
            Assert.Contains("vlasov-markers", result.Note);
            return;
        }

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(row["m_qss"], result.MQss.Value, 3 * row["spread"] + (row.Point.Energy <= 0 ? 0.004 : 0.02));
        var early = Method.Create(name, [("family", row.Text("family")), ("t_max", 6), .. keys]).Trace(row.Point);
        Assert.Equal(row["m_t1"], early.MAt(1), 0.003);
        Assert.Equal(row["m_t2"], early.MAt(2), 0.003);
        Assert.Equal(row["m_t5"], early.MAt(5), 0.01);
    }
}
