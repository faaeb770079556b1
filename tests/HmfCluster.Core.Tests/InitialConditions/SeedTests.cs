namespace HmfCluster.Core.Tests.InitialConditions;

public class SeedTests
{
    [Theory]
    [InlineData("vlasov-grid", "cosine", 1e-7, 0, "m0 was raised to 0.0001")]
    [InlineData("vlasov", "waterbag", 0, 0, "m0 was raised")]
    [InlineData("vlasov-markers", "equilibrium", 0.5, 0, "m0 was raised")]
    [InlineData("vlasov-markers", "equilibrium", 0, 0.5, "m0 and |m2| were raised")]
    [InlineData("vlasov-markers", "cosine", 0.2, -0.5, "|m2| was raised")]
    [InlineData("n-body", "gaussian", 0, 0.5, "m0 was raised")]
    public void A_start_that_was_changed_says_so_once(string name, string family, double m0, double second, string note)
    {
        var method = Short(name, family, second);
        var point = new GridPoint((decimal)m0, 0.4m);

        var result = method.Solve(point);

        Assert.Contains(note, result.Note);
        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(result, method.Read(point, result));
        Assert.Equal(result, method.Trace(point).Result);
    }

    [Theory]
    [InlineData("vlasov-grid", "cosine", 1e-4)]
    [InlineData("n-body", "equilibrium", 0)]
    public void A_start_that_is_run_as_given_has_no_such_note(string name, string family, double m0) =>
        Assert.DoesNotContain("raised", Short(name, family, second: 0).Solve(new((decimal)m0, 0.4m)).Note);

    private static Method Short(string name, string family, double second) =>
        Method.Create(name, ("family", family), ("coupling_2", second), ("average_from", 2), ("t_max", 8));
}
