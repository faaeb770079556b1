namespace HmfCluster.Core.Tests.NBody;

public class SavingTests
{
    /// <summary>
    /// The cases pass the opening, a restart with a shorter step, a long window, and blocks of each indicator.
    /// </summary>
    [Theory]
    [InlineData(40_000, 0.99, 0.135, "t_max", 300)]
    [InlineData(300, 0.9, -0.3, "t_max", 20_000)]
    [InlineData(500, 0, 0.19, "follow_until", 30_000)]
    public void A_run_that_is_saved_and_restored_at_every_turn_keeps_its_bits(
        int particles,
        double m0,
        double energy,
        string key,
        double value
    )
    {
        var method = Method.Create("n-body", ("particles", particles), ("realisation", 3), (key, value));
        var point = new GridPoint((decimal)m0, (decimal)energy);

        var (result, turns) = Ensembles.SavedAtEveryTurn(method, point);

        Assert.InRange(turns, 20, int.MaxValue);
        Assert.Equal(method.Solve(point), result);
    }

    [Fact]
    public void The_order_of_the_threads_changes_no_bit()
    {
        var method = Method.Create("n-body", ("particles", 500_001), ("realisation", 1), ("t_max", 3));
        var loops = 0;
        void Scrambled(int count, Action<int> work)
        {
            loops++;
            Parallel.For(0, count, i => work(count - 1 - i));
        }

        Assert.Equal(method.Solve(new(0.6m, 0.05m)), method.SolveOn(Scrambled, new(0.6m, 0.05m)));
        Assert.InRange(loops, 100, int.MaxValue);
    }
}
