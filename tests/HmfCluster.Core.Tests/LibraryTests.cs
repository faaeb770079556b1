namespace HmfCluster.Core.Tests;

/// <summary>What a caller of the library can ask, through its public members alone.</summary>
public class LibraryTests
{
    private static readonly string[] Measures = ["series", "frequency"];

    [Fact]
    public void A_result_gives_its_state_its_series_and_each_column_that_its_method_names()
    {
        var method = Method.Create("vlasov", ("measure", Measures), ("series_every", 1));

        var result = method.Solve(new(0.6m, 0.05m));

        Assert.Equal(PointState.Magnetised, result.State);
        Assert.Equal(PointState.Homogeneous, method.Solve(new(0.1m, 0.4m)).State);
        Assert.Equal((method.SeriesTimes.Length, 1), (result.Series.Length, method.SeriesTimes[1]));
        Assert.Equal(0.6, result.Series[0], 0.002);
        Assert.Contains("frequency", method.Columns);
        Assert.All(method.Columns, name => Assert.NotNull(result.Column(name)));
    }

    [Fact]
    public void Each_listed_default_may_be_given_back_to_its_method()
    {
        Assert.Contains("t_max = 300", Method.Available["Vlasov"].Select(key => key.ToString()));
        Assert.Equal(11, Method.Available.Count);
        string[] needOtherKeys = ["index", "covariance", "max_markers"];
        Assert.All(
            from method in Method.Available
            from key in method.Value
            where key.Default is not null && !needOtherKeys.Contains(key.Name)
            select (Method: method.Key, key.Name, key.Default),
            one =>
                Assert.Equal(
                    Method.Create(one.Method).Definition,
                    Method.Create(one.Method, (one.Name, one.Default)).Definition
                )
        );
    }

    [Fact]
    public void TryCreate_lists_each_fault_and_throws_nothing()
    {
        Assert.False(Method.TryCreate("vlasov", [("t_mx", 1), ("field", -1)], out var method, out var errors));

        Assert.Null(method);
        Assert.Equal(2, errors.Length);
        Assert.True(Method.TryCreate("nlo", [], out _, out errors) && errors.IsEmpty);
    }

    [Fact]
    public void A_method_knows_that_a_field_makes_colder_points_physical()
    {
        var point = new GridPoint(0.5m, -0.2m);

        Assert.False(Method.Create("vlasov").IsPhysical(point));
        Assert.True(Method.Create("vlasov", ("field", 0.2)).IsPhysical(point));
    }

    [Fact]
    public void The_final_particles_have_the_energy_of_the_first_and_the_last_m()
    {
        var random = new Random(1);
        double[] Draw() => [.. Enumerable.Range(0, 500).Select(_ => 2 * random.NextDouble() - 1)];
        var (theta, p) = (Draw(), Draw());
        var method = Method.Create("n-body", ("t_max", 20));

        var history = method.SolveFromWithHistory(theta, p);

        var m = double.Hypot(history.Theta.Average(Math.Cos), history.Theta.Average(Math.Sin));
        Assert.Equal(method.SolveFrom(theta, p), history.Result);
        Assert.Equal(history.Magnetisation[^1], m, 1e-4);
        Assert.Equal(history.Result.Column("energy").Value, (history.P.Average(one => one * one) - m * m) / 2, 1e-3);
    }
}
