using HmfCluster.Core;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Sweeps.Comparison;

namespace HmfCluster.Tests.Sweeps.Grids;

public sealed class PhaseBoundaryTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void A_disc_gives_one_closed_curve_within_half_the_finest_spacing(int refine)
    {
        var spacing = 0.1 / (1 << refine);
        var curve = Assert.Single(PhaseBoundary.Trace(MadeUp.Disc(refine)));
        Assert.Equal(curve[0], curve[^1]);
        Assert.All(curve, vertex => Assert.Equal(0.2, MadeUp.Radius(vertex.M0, vertex.Energy), spacing / 2 + 1e-12));
        Assert.All(curve.Zip(curve.Skip(1)), step =>
            Assert.InRange(
                double.Hypot(
                    (double)(step.First.M0 - step.Second.M0),
                    (double)(step.First.Energy - step.Second.Energy)
                ),
                1e-9,
                spacing + 1e-12
            )
        );
    }

    [Fact]
    public void Doubtful_points_count_and_points_without_a_value_break_the_curve()
    {
        var map = MadeUp
            .Map("a", Axis.Range(0, 0.4m, 0.1m), Axis.FromValues(0, 0.1m, 0.3m))
            .Solved(point =>
                point switch
                {
                    { M0: 0.2m } => PointResult.Diverged("blew up"),
                    { Energy: 0.3m } => PointResult.Ok(0.05).Doubt(point.M0 == 0.4m ? "rough" : null),
                    _ => PointResult.Ok(0.051),
                }
            );
        BoundaryVertex[][] expected =
        [
            [new(0, 0.2m, false), new(0.1m, 0.2m, false)],
            [new(0.3m, 0.2m, false), new(0.4m, 0.2m, true)],
        ];
        Assert.Equal(expected, PhaseBoundary.Trace(map).Select(curve => curve.OrderBy(vertex => vertex.M0).ToArray()));
    }

    [Theory]
    [InlineData(0.004, false)]
    [InlineData(0.006, true)]
    public void A_vertex_is_undecided_if_a_neighbour_is_within_twice_its_error_of_the_threshold(
        double error,
        bool undecided
    )
    {
        var cut = MadeUp
            .Map("a", Axis.FromValues(0.5m), Axis.FromValues(0, 0.1m))
            .Solved(p => PointResult.Ok(p.Energy == 0 ? 0.5 : 0.04, error: error));
        Assert.Equal(undecided, Assert.Single(Assert.Single(PhaseBoundary.Trace(cut))).Undecided);
    }

    [Fact]
    public void A_refined_cut_gives_its_transition_as_one_vertex()
    {
        var cut = MadeUp
            .Map("a", Axis.FromValues(0.5m), Axis.Range(0, 0.4m, 0.1m), 2)
            .Solved(p => PointResult.Ok(p.Energy < 0.13m ? 0.5 : 0));
        Assert.Equal(new(0.5m, 0.1375m, false), Assert.Single(Assert.Single(PhaseBoundary.Trace(cut))));
    }

    [Fact]
    public void Curves_stay_whole_where_cells_of_different_sizes_meet()
    {
        var random = new Random(5);
        var map = MadeUp
            .Map("a", Axis.Range(0, 1, 0.1m), Axis.Range(0, 1, 0.1m), 3)
            .Solved(point =>
                MadeUp.Radius(point.M0, point.Energy) < 0.3 && random.Next(4) == 0
                    ? PointResult.Ok(1)
                    : PointResult.Ok(0)
            );
        var curves = PhaseBoundary.Trace(map);
        Assert.True(curves.Length > 20);
        Assert.All(curves, curve => Assert.True(curve.Length > 3 && curve[0] == curve[^1]));
    }

    [Theory]
    [InlineData("thermal", 1)]
    [InlineData("waterbag", 0)]
    public void Only_a_start_that_can_be_stationary_has_a_stationary_curve(string family, int points)
    {
        var map = MadeUp
            .Map(
                "map",
                Axis.FromValues(0.5m),
                Axis.FromValues(0, 0.4m),
                0,
                Method.Create("pendula", ("family", family))
            )
            .Solved(point => PointResult.Ok(0.75 - 1.25 * (double)point.Energy));

        Assert.Equal(Enumerable.Repeat((0.5, 0.2), points), StationaryCurve.Trace(map));
    }
}
