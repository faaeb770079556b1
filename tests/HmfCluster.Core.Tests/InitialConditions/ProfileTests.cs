using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Tests.InitialConditions;

public class ProfileTests
{
    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["uniform"] = new Shape.Uniform(),
        ["gaussian"] = new Shape.Gaussian(),
        ["bimodal"] = new Shape.Bimodal(),
        ["triangle"] = new TableShape([(-3, 0), (0, 7), (3, 0)]),
        ["two humps"] = new TableShape([(-3, 0), (-2, 1), (-1, 0), (1, 0), (2, 1), (3, 0)]),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [InlineData("uniform", 0.5, 1.895494267034, 1e-11)]
    [InlineData("gaussian", 0.5, 1.197978648338, 1e-11)]
    [InlineData("gaussian", 0.005, 14.1317961, 1e-7)]
    public void Widths_match_known_values(string shape, double m0, double width, double tolerance) =>
        Assert.Equal(width, Profile.ForAngle(Shapes[shape], m0).Scale, tolerance);

    [Theory]
    [InlineData("uniform", 1.8)]
    [InlineData("gaussian", 3)]
    [InlineData("bimodal", 2.5)]
    [InlineData("triangle", 2.4)]
    public void Kurtoses_match_their_closed_forms(string shape, double kurtosis) =>
        Assert.Equal(kurtosis * 0.09, Profile.ForMomentum(Shapes[shape], 0.3).Moment(4), 1e-12);

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantiles_of_an_angle_profile_give_back_m0(string shape)
    {
        foreach (var m0 in new[] { 1e-4, 0.005, 0.3, 0.77, 0.999, 1 - 1e-12, 1 })
        {
            var profile = Profile.ForAngle(Shapes[shape], m0);
            Assert.Equal(
                m0,
                Enumerable.Range(0, 4000).Average(i => Math.Cos(profile.Quantile((i + 0.5) / 4000))),
                5e-5
            );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantile_inverts_mass(string shape)
    {
        foreach (var mass in new[] { 1e-8, 0.01, 0.5, 0.9, 1 - 1e-8 })
            Assert.Equal(mass, Shapes[shape].Mass(Shapes[shape].Quantile(mass)), 1e-12);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(4096)]
    [InlineData(65_536)]
    public void Quantiles_in_bulk_are_those_taken_singly(int count)
    {
        var profile = Profile.ForMomentum(new Shape.Gaussian(), 1);
        var bulk = new double[count];
        for (var first = 0; first < count; first += 16)
            profile.MidpointQuantiles(first, count, bulk.AsSpan(first, 16));
        Assert.All(bulk.Index(), one => Assert.Equal(profile.Quantile((one.Index + 0.5) / count), one.Item, 2e-8));
    }
}
