using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tests.Methods;

/// <summary>
/// The pinned rows are the program's own, and say nothing of accuracy. They catch a change that moves results while
/// checkpoints and workers still take it for the old numerics: raise the method's version, and then renew its rows.
/// </summary>
public class NumericsVersionTests
{
    [Fact]
    public void Results_move_only_with_the_numerics_version()
    {
        var rows = PinnedRow.All.Select(pinned => (Pinned: pinned, Now: pinned.SolvedAgain())).ToList();
        var renewed = Path.Combine(AppContext.BaseDirectory, $"renewed-{PinnedRow.FileName}");
        File.WriteAllLines(
            renewed,
            [PinnedRow.Lines[0], .. rows.Select(row => row.Pinned.RenewedBy(row.Now).ToString())]
        );

        var moved = rows.Where(row => !row.Pinned.Matches(row.Now))
            .Select(row => $"was {row.Pinned}\nnow {row.Now}")
            .ToList();

        Assert.True(moved.Count == 0, $"{string.Join('\n', moved)}\nToday's rows are in {renewed}");
    }

    [Theory]
    [InlineData(4, "doubtful", false)]
    [InlineData(5, "0.5", false)]
    [InlineData(8, "", false)]
    [InlineData(9, "another note", true)]
    [InlineData(10, "another version", true)]
    [InlineData(11, """{"m_net": 0.5}""", false)]
    public void A_change_in_any_cell_is_seen_and_moved_numbers_need_a_version(int cell, string text, bool isRenewed)
    {
        var pinned = PinnedRow.All.First(row => row is { Name: "vlasov", Status: "ok" });
        var changed = new PinnedRow([.. pinned.Cells[..cell], text, .. pinned.Cells[(cell + 1)..]]);

        Assert.False(pinned.Matches(changed));
        Assert.Same(isRenewed ? changed : pinned, pinned.RenewedBy(changed));
    }

    [Fact]
    public void Every_method_is_pinned() =>
        Assert.Equal(
            MethodCatalog.Standard.Kinds.Select(kind => kind.Name).Order(),
            PinnedRow.All.Select(row => row.Name).Distinct().Order()
        );

    [Fact]
    public void Every_status_that_a_method_can_give_is_pinned() =>
        Assert.Equal(
            ["diverged", "doubtful", "ok", "unphysical", "unsupported"],
            PinnedRow.All.Select(row => row.Status).Distinct().Order()
        );
}
