namespace HmfCluster.Core.Tests;

/// <summary>
/// At the ends of each key's range, and at a seeded cold, warm and hot point, a result agrees with a converged one or
/// is not ok. Ends that only make a run finer and dearer are left out.
/// </summary>
public class KeyRangeTests
{
    private static readonly string[] Families = ["waterbag", "gaussian-waterbag", "gaussian", "gaussian-bimodal"];

    /// <summary>The keys that change the question, and so the converged run too.</summary>
    private static readonly string[] Physics = ["family", "field", "t_max", "average_from"];

    public static TheoryData<string, string, double> Ends { get; } =
        new()
        {
            { "vlasov", "tolerance", 1 },
            { "vlasov", "max_level", 1 },
            { "vlasov", "dt", 1e-5 },
            { "vlasov", "dt", 2 },
            { "vlasov", "field", 10 },
            { "vlasov", "t_max", 0.01 },
            { "vlasov", "average_from", 0 },
            { "vlasov", "average_from", 59.999999 },
            { "vlasov-markers", "markers", 128 },
            { "vlasov-markers", "tolerance", 1 },
            { "vlasov-markers", "dt", 1e-5 },
            { "vlasov-markers", "dt", 2 },
            { "vlasov-markers", "field", 10 },
            { "vlasov-markers", "t_max", 0.01 },
            { "vlasov-markers", "average_from", 59.999999 },
            { "vlasov-grid", "n_theta", 96 },
            { "vlasov-grid", "n_p", 64 },
            { "vlasov-grid", "dt", 2 },
            { "vlasov-grid", "field", 10 },
            { "vlasov-grid", "t_max", 0.01 },
            { "vlasov-grid", "average_from", 59.999999 },
            { "n-body", "dt", 1e-5 },
            { "n-body", "dt", 2 },
            { "n-body", "field", 10 },
            { "n-body", "t_max", 0.01 },
            { "n-body", "average_from", 0 },
            { "n-body", "average_from", 59.999999 },
            { "n-body", "random_seed", int.MaxValue },
        };

    [Theory]
    [MemberData(nameof(Ends))]
    [Trait("Category", "Slow")]
    public void The_dynamics_is_right_where_it_is_ok(string name, string key, double value)
    {
        var trusted = Solved(name, key, value).FindAll(one => one.Result.Status == PointStatus.Ok);

        Assert.True(trusted.Count > 0, string.Join('\n', Solved(name, key, value).Select(one => one.Result.Note)));
        foreach (var (keys, point, result) in trusted)
        {
            var converged = Converged(name, [.. keys.Where(one => Physics.Contains(one.Key))]).Solve(point);
            var allowed = (3 * result.Error ?? 0.015) + 3 * converged.Error.Value + 0.001;
            Assert.True(
                Math.Abs(result.MQss.Value - converged.MQss.Value) <= allowed,
                $"At {point}: {result} against {converged}"
            );
        }
    }

    [Theory]
    [InlineData("vlasov-markers", "markers", 64, "raise markers")]
    [InlineData("vlasov-grid", "n_theta", 16, "raise n_theta")]
    [InlineData("vlasov-grid", "n_theta", 24, "raise n_theta")]
    [InlineData("vlasov-grid", "n_p", 16, "raise the resolution|raise n_p")]
    [InlineData("vlasov-grid", "p_max", 0.1, "raise p_max|markers can start here")]
    [InlineData("vlasov-grid", "p_max", 1000, "markers can start here")]
    public void An_end_that_is_too_coarse_is_never_ok_and_names_the_fix(
        string name,
        string key,
        double value,
        string fix
    ) => Assert.All(Solved(name, key, value), one =>
        {
            Assert.NotEqual(PointStatus.Ok, one.Result.Status);
            Assert.Matches(fix, one.Result.Note);
        });

    [Theory]
    [InlineData(0.001)]
    [InlineData(100)]
    public void Leading_order_ends_in_its_minimum_or_on_the_wall_at_any_damping(double damping) =>
        Assert.All(Points(seed: 1), start =>
        {
            var result = Method.Create("lo", ("damping", damping)).Solve(start.Point);
            var minimum = (1 + Math.Sqrt(1 - 6 * (double)start.Point.Energy)) / 3;
            var mayRestOnWall = start.Point.Energy > 0 && result.MQss == 0;

            Assert.Equal(PointStatus.Ok, result.Status);
            Assert.True(mayRestOnWall || Math.Abs(result.MQss.Value - minimum) < 2e-5, $"{result}");
        });

    [Theory]
    [InlineData("pendula", "waterbag", 0.25, 1 / (12 * 0.25 - 1))]
    [InlineData("pendula", "waterbag", 100, 1 / (12 * 100.0 - 1))]
    [InlineData("pendula", "gaussian", 0.5, 1 / (4 * 0.5 - 1))]
    [InlineData("lynden-bell", "waterbag", 0.25, 1 / (12 * 0.25 - 1))]
    [InlineData("equilibrium", "", 0.5, 1 / (4 * 0.5 - 1))]
    public void A_theory_is_linear_in_the_weakest_fields(string name, string family, double energy, double ratio) =>
        Assert.All([1e-6, 1e-8, 1e-10], field =>
        {
            (string, Setting)[] start = family == "" ? [] : [("family", family)];
            var m = Method.Create(name, [.. start, ("field", field)]).MQss(0, (decimal)energy);

            Assert.Equal(ratio, m / field, 0.005 * ratio);
        });

    private static List<((string Key, Setting Value)[] Keys, GridPoint Point, PointResult Result)> Solved(
        string name,
        string key,
        double value
    ) =>
        [
            .. from start in Points(seed: key.Length + (int)Math.Min(value, 1000))
            let given = new (string Key, Setting Value)[] { (key, value), ("family", start.Family), ("t_max", 60) }
            let keys = given.DistinctBy(setting => setting.Key).ToArray()
            select (keys, start.Point, Method.Create(name, keys).Solve(start.Point)),
        ];

    private static Method Converged(string name, (string, Setting)[] physics) =>
        name == "n-body"
            ? Method.Create(name, [.. physics, ("dt", 0.1), ("random_seed", 2)])
            : Method.Create("vlasov-markers", [.. physics, ("markers", 65_536), ("dt", 0.3)]);

    private static IEnumerable<(string Family, GridPoint Point)> Points(int seed)
    {
        var random = new Random(seed);
        foreach (var (lowest, highest) in new[] { (-100, 0), (0, 166), (167, 500) })
        {
            var point = new GridPoint(random.Next(500, 950) / 1000m, random.Next(lowest, highest) / 1000m);
            yield return (Families[random.Next(Families.Length)], point);
        }
    }
}
