using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests;

public sealed class ExampleTests : IDisposable
{
    [Fact]
    public void Above_the_transition_the_lyapunov_exponent_falls_as_the_cube_root_of_N()
    {
        var points =
            from map in SweepFile.Read(Path.Combine(Config, "lyapunov.toml"), MethodCatalog.Standard).Maps
            let result = map.Method.Solve(new(0, 1.5m))
            select (
                map.ValueOf("particles").Number.Value,
                result.Column("lyapunov").Value,
                result.Column("lyapunov_error").Value
            );

        Assert.InRange(PowerLaw.Fit(points).Exponent, -0.36, -0.28);
    }

    [Fact]
    public void The_map_of_frequencies_has_the_references() =>
        Assert.Equal(
            0.9314,
            MethodOf("frequency.toml", "waterbag", 1).Solve(new(0.549m, 0.389m)).Column("frequency").Value,
            0.02
        );

    [Fact]
    public void The_hysteresis_loop_leaves_a_cluster_with_the_mirror_and_without_it()
    {
        (string, Setting)[] keys =
        [
            ("drive", 0.02),
            ("drive_shape", new (double, double)[] { (0, 0), (100, 1), (200, 0) }),
        ];
        var point = new GridPoint(0, 0.09m);

        var flow = Method.Create("vlasov", keys).Solve(point);
        var particles = Method.Create("n-body", [.. keys, ("particles", 200_000), ("realisations", 2)]).Solve(point);

        Assert.Equal(PointStatus.Ok, flow.Status);
        Assert.Equal(0.39, flow.Column("m_net").Value, 0.01);
        Assert.Equal(0.39, particles.Column("m_net").Value, 0.02);
    }

    private static readonly string Config = Path.Combine(Programs.Repository, "config");

    /// <summary>These have tests of their own.</summary>
    private static readonly string[] Varied =
    [
        "response.toml",
        "damping.toml",
        "lifetimes.toml",
        "linear.toml",
        "tilted.toml",
        "temperature.toml",
        "polytrope.toml",
        "three-phases.toml",
        "dispute.toml",
        "bicluster.toml",
        "susceptibility.toml",
        "frequency.toml",
        "lyapunov.toml",
    ];

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Diagrams =>
        [.. Directory.GetFiles(Config, "*.toml").Select(Path.GetFileName).Except(Varied)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Diagrams))]
    [Trait("Category", "Slow")]
    public async Task Each_map_of_an_example_has_the_values_of_its_own_method(string file)
    {
        var point = new GridPoint(0.7m, -0.15m);

        var maps = await RunChanged(file, map =>
            map with
            {
                M0 = Axis.FromValues(0.5m, point.M0),
                Energy = Axis.FromValues(point.Energy, 0.3m),
            }
        );

        foreach (var map in maps)
        {
            var result = map.Slices.Single().RowAt(point).Value.Result;
            Assert.Equal(map.Map.Method.Solve(point), result);
            Assert.InRange(result.MQss.Value, 0.76, 0.8);
            Assert.Equal(map.Map.Refine > 0, map.Rows.Count() > 4);
            Assert.True(File.Exists(folder[$"out/{map.Name}.png"]));
            Assert.All(map.Map.Method.Tables, shape =>
                Assert.True(File.Exists(folder[$"out/shapes/{map.Name}--{shape.Key}.png"]))
            );
        }
        Assert.Distinct(maps.Select(map => map.Slices[0].RowAt(point).Value.Result.MQss));
    }

    [Fact]
    public async Task The_response_has_three_rising_curves_in_one_figure()
    {
        (await Programs.Hmf(folder, "run", Path.Combine(Config, "response.toml"), "--out", "out")).Expect(0);

        var curves = ReadMaps()
            .ToDictionary(map => map.Name, map => map.Rows.Select(row => row.Result.MQss.Value).ToList());
        Assert.All(curves["vlasov"].Zip(curves["pendula"]), pair => Assert.Equal(pair.First, pair.Second, 0.02));
        Assert.Equal(0, curves["equilibrium"][0]);
        Assert.All(curves.Values, curve => Assert.InRange(curve[^1] - curve[0], 0.15, 0.5));
        Assert.True(File.Exists(folder["out/comparisons/against-field.png"]));
    }

    [Fact]
    public async Task The_scan_of_the_damping_is_compared_with_the_dynamics_at_each_value()
    {
        await RunChanged("damping.toml", map =>
            map with
            {
                M0 = Axis.FromValues(0.6m, 0.8m),
                Energy = Axis.FromValues(-0.1m, 0.025m),
            }
        );

        var rows = File.ReadLines(folder["out/comparisons/statistics.csv"]).Select(line => line.Split(','));
        var cold = rows.Where(row => row is ["vlasov", "scan", "cold", ..]).ToList();
        Assert.Equal("0.01 0.02 0.05 0.1 0.2 0.5 1 2 5", string.Join(' ', cold.Select(row => row[^1])));
        Assert.Distinct(cold.Select(row => row[7]));
        Assert.True(File.Exists(folder["out/comparisons/vlasov--scan/distance.png"]));
    }

    [Fact]
    public async Task The_lifetimes_of_the_smaller_systems_grow_faster_than_their_size()
    {
        var text = File.ReadAllText(Path.Combine(Config, "lifetimes.toml"));
        folder.Write("small.toml", text.Replace(", 2000, 4000, 8000]", "]", StringComparison.Ordinal));

        var log = (await Programs.Hmf(folder, "run", "small.toml", "--out", "out")).Expect(0).Log;

        var lifetimes = ReadMaps().Single().Rows.Select(row => row.Result.Column("lifetime").Value).ToList();
        Assert.Equal(3, lifetimes.Count);
        Assert.InRange(Math.Log(lifetimes[2] / lifetimes[0], 4), 1.1, 1.8);
        Assert.True(File.Exists(folder["out/lifetimes--lifetime.png"]));

        // Skia's words for a line that it leaves out of an SVG.
        Assert.DoesNotContain("Unsupported path effect", log);
    }

    [Fact]
    public async Task The_linear_rates_are_those_of_the_dispersion_relation()
    {
        var maps = await RunChanged("linear.toml", map =>
            map with
            {
                Energy = Axis.FromValues(0.05m, 0.125m, 0.2m, 0.3m, 0.5m),
            }
        );

        var rates = maps[0]
            .Rows.Zip(maps[1].Rows, (early, late) => Math.Log(late.Result.MQss.Value / early.Result.MQss.Value) / 3);
        double[] roots = [0.525573, 0.306002, 0.116166, -0.109956, -0.506054];
        Assert.Equal(roots, rates, (root, rate) => Math.Abs(rate / root - 1) < 0.02);
    }

    [Fact]
    public async Task The_polytropes_stationary_curve_passes_through_the_known_point()
    {
        var maps = await RunChanged("polytrope.toml", map =>
            map with
            {
                M0 = Axis.FromValues(0.7m),
                Energy = Axis.Range(-0.1m, 0, 0.01m),
            }
        );

        var crossing = Assert.Single(StationaryCurve.Trace(maps.Single().Slices.Single()));
        Assert.Equal(-0.061275, crossing.Energy, 0.0005);
    }

    [Fact]
    public async Task A_tilted_theory_is_compared_only_with_the_dynamics_of_the_same_tilt()
    {
        var text = File.ReadAllText(Path.Combine(Config, "tilted.toml"))
            .Replace("0.02 }", "0.4 }", StringComparison.Ordinal);
        folder.Write("more.toml", $"{text}\n[[map]]\nname = 'upright'\nmethod = 'vlasov'");

        (await Programs.Hmf(folder, "run", "more.toml", "--out", "out")).Expect(0);

        Assert.Equal(["waterbag--lo"], Directory.GetDirectories(folder["out/comparisons"]).Select(Path.GetFileName));
    }

    [Fact]
    public async Task The_temperature_of_the_dynamics_follows_Lynden_Bell_and_not_equilibrium()
    {
        var maps = await RunChanged("temperature.toml", map => map with { Energy = Axis.FromValues(0.15m) });

        var temperatures = maps.Select(map => map.Rows.Single().Result.Column("temperature").Value).ToList();
        Assert.Equal(temperatures[1], temperatures[0], 0.01);
        Assert.InRange(temperatures[2] - temperatures[0], 0.1, 0.2);
    }

    [Fact]
    public void The_couplings_give_three_phases_and_equilibrium_is_ordered_to_a_higher_energy()
    {
        double? StateOf(string name, double coupling, decimal energy) =>
            MethodOf("three-phases.toml", name, coupling).Solve(new(0, energy)).Column("state");

        Assert.Equal(
            [3, 2, 0],
            [StateOf("dynamics", 0.1, 0.03m), StateOf("dynamics", 0.9, 0.03m), StateOf("dynamics", 0.1, 0.15m)]
        );
        Assert.Equal(3, StateOf("equilibrium", 0.1, 0.15m));
    }

    [Fact]
    public void The_two_humped_state_oscillates_about_zero_before_it_jumps()
    {
        PointResult At(double coupling) => MethodOf("dispute.toml", "grid", coupling).Solve(new(0.0001m, 0.11732m));
        var oscillating = At(1.03);

        Assert.InRange(oscillating.MQss.Value, 0, 0.0005);
        Assert.Equal(0.005, oscillating.Column("m_abs").Value, 0.001);
        Assert.Equal(0.26, At(1.1).MQss.Value, 0.01);
    }

    [Fact]
    public void A_cold_repulsion_forms_two_clusters()
    {
        var result = MethodOf("bicluster.toml", "repulsive", -1).Solve(new(0.02m, 0.0002m));

        Assert.Equal(0.475, result.Column("m2_abs").Value, 0.01);
        Assert.Equal(1.28, result.Column("temperature").Value / 0.0002, 0.02);
    }

    /// <summary>The first two are Ogawa and Yamaguchi's, at T = 0.45 and 0.49. The last is 1/(2T − 1).</summary>
    [Theory]
    [InlineData(0.1316, 0.606)]
    [InlineData(0.2253, 1.391)]
    [InlineData(0.5, 1)]
    public void The_susceptibility_of_a_thermal_state_is_that_of_linear_response(double energy, double expected)
    {
        double Of(string name) => MethodOf("susceptibility.toml", name, 1).Solve(new(0, (decimal)energy)).MQss.Value;

        Assert.Equal(1, (Of("driven") - Of("still")) / 0.0001 / expected, 0.01);
    }

    private static Method MethodOf(string file, string name, double coupling) =>
        SweepFile
            .Read(Path.Combine(Config, file), MethodCatalog.Standard)
            .Maps.Single(map => map.Name == name && map.Model.Coupling == coupling)
            .Method;

    private ImmutableArray<MapStack> ReadMaps() => CheckpointReader.ReadMaps(folder["out"], MethodCatalog.Standard);

    private async Task<ImmutableArray<MapStack>> RunChanged(string file, Func<Map, Map> change)
    {
        var sweep = SweepFile.Read(Path.Combine(Config, file), MethodCatalog.Standard);
        folder.Write("changed.toml", ResolvedSweep.Text(new([.. sweep.Maps.Select(change)])));
        (await Programs.Hmf(folder, "run", "changed.toml", "--out", "out")).Expect(0);

        var maps = ReadMaps();
        Assert.Equal(
            sweep.Maps.Select(map => map.Method.Definition),
            MapStack.SweepOf(maps).Maps.Select(map => map.Method.Definition)
        );
        return maps;
    }
}
