using System.Globalization;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Tests;

public class GridPointTests
{
    [Fact]
    public void The_papers_grid_has_26934_physical_points_of_which_11_start_at_rest()
    {
        var points = (
            from i in Enumerable.Range(0, 201)
            from j in Enumerable.Range(-100, 201)
            select new GridPoint(i * 0.005m, j * 0.005m)
        ).ToList();
        Assert.Equal(26_934, points.Count(point => point.IsPhysical));
        Assert.Equal(11, points.Count(point => Model.Standard.MeanSquareP(point) == 0));
    }

    [Fact]
    public void A_start_at_rest_has_a_positive_zero_kinetic_energy() =>
        Assert.False(double.IsNegative((double)Model.Standard.MeanSquareP(new GridPoint(0.2m, -0.02m))));

    [Fact]
    public void Coordinates_print_as_typed_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Assert.Equal("(0.015, 0)", new GridPoint(0.0150m, -0.5m + 0.500m).ToString());
    }

    [Fact]
    public void Regions_part_exactly_at_zero_and_one_sixth() =>
        Assert.Equal(
            [Region.Cold, Region.Warm, Region.Warm, Region.Hot],
            new[] { 0, 1e-12m, 0.166666666666m, 0.166666666667m }.Select(energy =>
                Model.Standard.RegionOf(new(1, energy))
            )
        );

    [Theory]
    [InlineData(-0.1, 0)]
    [InlineData(1.1, 0)]
    [InlineData(0.5, 101)]
    [InlineData(0.5, 1e-13)]
    public void A_point_outside_the_limits_cannot_be_built(double m0, double energy) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new GridPoint((decimal)m0, (decimal)energy));
}
