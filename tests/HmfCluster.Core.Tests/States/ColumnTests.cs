using HmfCluster.Core.Methods;
using MathNet.Numerics;

namespace HmfCluster.Core.Tests.States;

/// <summary>Each column against a closed form, from the coldest start to the hottest.</summary>
public class ColumnTests
{
    private static readonly string[] Dynamics = ["vlasov", "vlasov-markers", "vlasov-grid", "n-body"];

    public static TheoryData<string, double> ThermalStates { get; } =
        Pairs([.. Dynamics, "pendula", "equilibrium"], [2, 10, 50.25, 400]);

    public static TheoryData<string, double> SmallSwings { get; } =
        Pairs(["vlasov", "vlasov-markers", "n-body", "pendula"], [1e-4, 1e-6, 1e-8]);

    public static TheoryData<string, double> HotStarts { get; } = Pairs([.. Dynamics, "pendula"], [10, 100]);

    public static TheoryData<string> Methods { get; } = [.. MethodCatalog.Standard.Kinds.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(ThermalStates))]
    public void A_thermal_state_stays_as_it_is(string name, double depth)
    {
        var m = SpecialFunctions.BesselI1(depth) / SpecialFunctions.BesselI0(depth);
        var temperature = m / depth;
        var point = new GridPoint(Rounded(m), Rounded((temperature - m * m) / 2));

        var result = Create(name, name == "equilibrium" ? null : "thermal").Solve(point);

        // The default grid cannot hold the coldest.
        Assert.Equal(name == "vlasov-grid" && depth > 100 ? PointStatus.Doubtful : PointStatus.Ok, result.Status);
        if (result.Status == PointStatus.Doubtful)
            return;
        Assert.Equal(m, result.Column("m_net").Value, 0.004);
        Assert.Equal(m, result.Column("m_abs").Value, 0.004);
        Assert.Equal(1 - 2 * m / depth, result.Column("m2_abs").Value, 0.004);
        Assert.Equal(1, result.Column("temperature").Value / temperature, 0.01);
        Assert.Equal(3, result.Column("kurtosis").Value, 0.04);
        Assert.InRange(result.MStd ?? 0, 0, 1.5 * Math.Sqrt((1 - m / depth - m * m) / 4096));
    }

    /// <summary>
    /// From θ = 0 each particle swings as p cos t, so p² has half its first mean, and p⁴ three eighths.
    /// </summary>
    [Theory]
    [MemberData(nameof(SmallSwings))]
    [InlineData("pendula", 1e-2)]
    public void Small_swings_share_their_energy_equally(string name, double heat)
    {
        // Whole periods, as the smallest swings never fall out of step.
        (string, Setting)[] window = name == "pendula" ? [] : [("average_from", 300 - 16 * Math.PI)];

        var result = Create(name, "waterbag", window).Solve(new(1, Rounded(heat - 0.5)));

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(name == "n-body" && heat < 1e-5, result.Note.Contains("temperature and kurtosis are rough"));
        Assert.Equal(1, result.Column("temperature").Value / heat, 0.015);
        Assert.Equal(2.7, result.Column("kurtosis").Value, 0.04);
        Assert.Equal(1 - 2 * heat, result.Column("m2_abs").Value, 1e-5 + 0.05 * heat);
    }

    [Fact]
    public void Pendula_leaves_a_stationary_start_its_kurtosis() =>
        Assert.Equal(3, Create("pendula", "thermal").Solve(new(0.99m, -0.4802m)).Column("kurtosis").Value, 0.01);

    [Theory]
    [InlineData("vlasov-grid", false)]
    [InlineData("vlasov-grid", true)]
    [InlineData("vlasov-markers", false)]
    public void A_row_without_an_error_says_so(string name, bool estimates)
    {
        var result = Method.Create(name, ("estimate_error", estimates), ("t_max", 30)).Solve(new(0.6m, 0));

        Assert.Equal(!estimates, result.Error is null);
        Assert.Equal(!estimates, result.Note.Contains("no error estimate"));
    }

    [Theory]
    [MemberData(nameof(HotStarts))]
    public void A_hot_start_streams_freely(string name, double energy)
    {
        var result = Create(name, "gaussian").Solve(new(0.5m, (decimal)energy));

        Assert.Equal((PointStatus.Ok, 0), (result.Status, result.Column("state")));
        Assert.InRange(result.Column("m_abs").Value, 0, 0.015);
        Assert.InRange(result.Column("m2_abs").Value, 0, 0.015);
        Assert.Equal(1, result.Column("temperature").Value / (2 * energy + 2 * (result.EnergyDrift ?? 0)), 0.001);

        // 80,000 particles leave a deviation of 0.017.
        Assert.Equal(3, result.Column("kurtosis").Value, name == "n-body" ? 0.1 : 0.05);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_temperature_and_the_mean_square_of_m_make_up_the_energy(string name)
    {
        foreach (var point in (GridPoint[])[new(0.95m, -0.4m), new(0.6m, 0.05m), new(0.9m, 0.4m), new(0.2m, 2)])
        {
            var result = Method.Create(name).Solve(point);
            if (result.MQss is not { } m)
                continue;

            var meanSquareM = m * m + Math.Pow(result.MStd ?? 0, 2);
            var energy = (result.Column("temperature").Value - meanSquareM) / 2;

            Assert.Equal((double)point.Energy, energy, 0.003 + (result.EnergyDrift ?? 0));
            var isOff = Math.Abs(energy - (double)point.Energy) > 0.003 + 0.005 * result.Column("temperature");
            Assert.True(!isOff || result.Note.Contains("gains energy"), $"{point}: {result}");
        }
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    [InlineData(1e-11)]
    public void A_delta_mixes_to_a_thermal_state_however_cold(double heat)
    {
        var result = Method.Create("lynden-bell").Solve(new(1, Rounded(heat - 0.5)));

        Assert.Equal(1, result.Column("temperature").Value / heat, 0.02);
        Assert.Equal(3, result.Column("kurtosis").Value, 0.06);
    }

    [Theory]
    [InlineData("nlo")]
    [InlineData("moments")]
    public void The_moment_theory_has_no_kurtosis_below_its_accuracy(string name)
    {
        double? KurtosisAt(decimal heat) => Method.Create(name).Solve(new(1, heat - 0.5m)).Column("kurtosis");

        Assert.Equal(KurtosisAt(1e-3m).Value, KurtosisAt(2e-4m).Value, 0.05);
        Assert.Null(KurtosisAt(1e-6m));
    }

    private static decimal Rounded(double value) => decimal.Round((decimal)value, 12);

    private static Method Create(string name, string family, params (string, Setting)[] keys) =>
        Method.Create(name, family is null ? keys : [("family", family), .. keys]);

    private static TheoryData<string, double> Pairs(string[] names, double[] values)
    {
        var pairs = new TheoryData<string, double>();
        foreach (var name in names)
            Array.ForEach(values, value => pairs.Add(name, value));
        return pairs;
    }
}
