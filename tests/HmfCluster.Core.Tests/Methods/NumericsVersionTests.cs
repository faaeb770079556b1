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
        File.WriteAllLines(renewed, [PinnedRow.Lines[0], .. rows.Select(row => row.Now.ToString())]);

        var moved = rows.Where(row => !row.Pinned.Matches(row.Now))
            .Select(row => $"was {row.Pinned}\nnow {row.Now}")
            .ToList();

        Assert.True(moved.Count == 0, $"{string.Join('\n', moved)}\nToday's rows are in {renewed}");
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
