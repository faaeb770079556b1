using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Sweeps.Comparison;

namespace HmfCluster.Tests.Sweeps.Grids;

public class RefinementTests
{
    private static readonly Map Square = new(
        "square",
        Method.Create("lo"),
        Axis.Range(0, 1, 0.25m),
        Axis.Range(0, 1, 0.25m),
        Refine: 3
    );

    [Fact]
    public void A_smooth_map_is_not_refined() =>
        Assert.Equal(25, Complete(Square, point => 0.5 + 0.1 * (double)point.M0).Count);

    [Fact]
    public void A_wave_that_would_pass_the_limit_is_left_out_unless_it_is_solved_already()
    {
        var all = Complete(Square, point => point.M0 < 0.4m ? 0.3 : 0.6);
        var twoLevels = Complete(Square with { Refine = 2 }, point => point.M0 < 0.4m ? 0.3 : 0.6);
        var limit = twoLevels.Count - 25;

        var (points, isCutShort) = Refinement.Choose(Square, twoLevels, limit);

        Assert.Equal((twoLevels.Count, true), (points.Length, isCutShort));
        Assert.Equal(all.Count, Refinement.Choose(Square, all, limit).Points.Length);
    }

    [Fact]
    public void A_jump_within_one_phase_is_refined() =>
        Assert.Contains(new GridPoint(0.40625m, 0.5m), Complete(Square, point => point.M0 < 0.4m ? 0.3 : 0.6).Keys);

    [Fact]
    public void In_a_field_the_threshold_is_no_boundary()
    {
        static double Step(GridPoint point) => point.M0 < 0.4m ? 0.04 : 0.06;
        var inField = Square with { Method = Method.Create("pendula", ("field", 0.1)) };

        Assert.True(Complete(Square, Step).Count > Square.BaseCount);
        Assert.Equal(Square.BaseCount, Complete(inField, Step).Count);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void Slices_share_the_limit_of_added_points(int slices, bool isCutShort)
    {
        var map = (Square with { Method = Method.Create("pendula") }).Varying(
            "field",
            Enumerable.Range(1, slices).Select(i => 0.1 * i)
        )[0];
        var known = map.BasePoints.ToDictionary(point => point, point => PointResult.Ok(point.M0 < 0.4m ? 0.3 : 0.6));

        Assert.Equal(isCutShort, Refinement.Choose(map, known, most: 40).IsCutShort);
    }

    [Fact]
    public void A_fringe_that_one_base_point_touches_is_followed_through_cells_whose_corners_miss_it()
    {
        static bool InFringe(GridPoint point) => Math.Abs(point.Energy - 0.25m - 0.2m * point.M0) < 0.04m;
        var known = Complete(Square, point => InFringe(point) ? 0.5 : 0);
        var fine = Square with { M0 = Axis.Range(0, 1, 1 / 32m), Energy = Axis.Range(0, 1, 1 / 32m) };
        Assert.Single(Square.BasePoints, InFringe);
        var topEdge = fine
            .BasePoints.Where(point => InFringe(point) && !InFringe(new(point.M0, point.Energy + 1 / 32m)))
            .ToList();
        Assert.Equal(33, topEdge.Count);
        Assert.All(topEdge, point => Assert.Contains(point, known.Keys));
        Assert.DoesNotContain(known.Keys, point => point.Energy is > 0.75m and < 1);
    }

    [Fact]
    public void Nothing_is_refined_before_the_whole_base_grid_is_done()
    {
        var allButOne = Square
            .BasePoints.Skip(1)
            .ToDictionary(point => point, point => PointResult.Ok(point.M0 < 0.6m ? 0 : 1));
        Assert.Equal(Square.BasePoints, Refinement.Points(Square, allButOne).Select(planned => planned.Point));
    }

    [Fact]
    public void Results_from_other_sweeps_do_not_change_the_points()
    {
        static double Blobs(GridPoint point) =>
            Math.Sin(17 * (double)point.M0) * Math.Cos(23 * (double)point.Energy) > 0.6 ? 0.5 : 0;
        var everything = Complete(
            Square with
            {
                M0 = Axis.Range(0, 1, 1 / 64m),
                Energy = Axis.Range(0, 1, 1 / 32m),
                Refine = 0,
            },
            Blobs
        );
        Assert.Equal(
            Refinement.Points(Square, Complete(Square, Blobs)).ToList(),
            Refinement.Points(Square, everything).ToList()
        );
    }

    [Fact]
    public void A_cut_at_one_m0_is_bisected()
    {
        var known = Complete(Square with { M0 = Axis.FromValues(0.5m) }, point => point.Energy < 0.3m ? 0.5 : 0);
        Assert.Equal(
            [0, 0.25m, 0.28125m, 0.3125m, 0.375m, 0.5m, 0.75m, 1],
            known.Keys.Select(point => point.Energy).Order()
        );
    }

    [Fact]
    public void The_edge_of_the_unphysical_zone_is_no_phase_boundary()
    {
        var cold = Square with { Energy = Axis.Range(-0.5m, 0, 0.25m) };
        Assert.Equal(cold.BasePoints.Where(point => point.IsPhysical), Complete(cold, _ => 0.8).Keys);
    }

    [Theory]
    [InlineData(0.05, 0.11195)]
    [InlineData(0, 0.11206)]
    public void Refinement_and_the_boundary_follow_the_threshold(double threshold, double energy)
    {
        var method = Method.Create("lynden-bell", ("threshold", threshold));
        var map = new Map("cut", method, Axis.FromValues(0.4m), Axis.Range(0.111m, 0.113m, 0.0005m), Refine: 6);

        var vertex = map.Solved(point => method.Solve(point)).Boundary.Single().Single();

        Assert.Equal(energy, (double)vertex.Energy, 1e-5);
    }

    private static Dictionary<GridPoint, PointResult> Complete(Map map, Func<GridPoint, double> m)
    {
        var known = new Dictionary<GridPoint, PointResult>();
        while (
            Refinement
                .Points(map, known)
                .Where(planned => planned.Point.IsPhysical && !known.ContainsKey(planned.Point))
                .ToList()
                is [_, ..] wave
        )
            wave.ForEach(planned => known.Add(planned.Point, PointResult.Ok(m(planned.Point))));
        return known;
    }
}
