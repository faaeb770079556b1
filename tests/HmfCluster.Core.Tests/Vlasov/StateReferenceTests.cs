using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>Default settings against a solver in double precision with short steps, mostly on narrow starts.</summary>
[Trait("Category", "Slow")]
public class StateReferenceTests
{
    private static readonly Lazy<List<SolvedRow>> Settled = new(() =>
        SolvedRow.Of("state.csv", "vlasov").FindAll(row => row.IsSettled)
    );

    private static IEnumerable<SolvedRow> Ok => Settled.Value.Where(row => row.IsOk);

    [Fact]
    public void Most_rows_are_ok_and_those_are_right()
    {
        Assert.InRange(Settled.Value.Share(row => row.IsOk), 0.85, 1);
        Assert.InRange(Ok.Share(row => row.Miss("m_net") <= 0.01), 0.95, 1);
        Assert.InRange(Ok.Max(row => row.Miss("m_net")), 0, 0.03);
    }

    [Fact]
    public void Most_narrow_waterbags_near_the_transition_are_ok_and_those_are_right()
    {
        Assert.InRange(Settled.Value.Where(row => row.Set == "classic").Share(row => row.IsOk), 0.5, 1);
        Assert.InRange(Ok.Where(row => row.Set == "classic").Share(row => row.Miss("m_net") <= 0.01), 0.8, 1);
    }

    [Theory]
    [InlineData("m_abs", 0.015)]
    [InlineData("m2_abs", 0.015)]
    [InlineData("temperature", 0.01)]
    public void Nine_in_ten_rows_have_the_states_numbers(string column, double tolerance) =>
        Assert.InRange(Ok.Share(row => MissOf(row, column) <= tolerance), 0.9, 1);

    [Fact]
    public void Nine_in_ten_rows_have_the_right_kurtosis_and_error_of_m_abs()
    {
        Assert.InRange(Ok.Share(row => MissOf(row, "kurtosis") <= 0.03 * row.Reference["kurtosis"]), 0.9, 1);
        Assert.InRange(Ok.Share(row => MissOf(row, "m_abs") <= 2 * row.Result.Column("m_abs_error")), 0.9, 1);
    }

    private static double MissOf(SolvedRow row, string column) =>
        Math.Abs(row.Result.Column(column).Value - row.Reference[column]);
}
