using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>Default settings against a solver in double precision with short steps, mostly on narrow starts.</summary>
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
    public void So_are_narrow_waterbags_near_the_transition()
    {
        Assert.InRange(Settled.Value.Where(row => row.Set == "classic").Share(row => row.IsOk), 0.5, 1);
        Assert.InRange(Ok.Where(row => row.Set == "classic").Share(row => row.Miss("m_net") <= 0.01), 0.8, 1);
    }
}
