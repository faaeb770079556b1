using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Tests.Sweeps.Comparison;

public sealed class MapComparisonTests
{
    [Fact]
    public void Different_grids_are_compared_only_where_their_points_coincide()
    {
        var first = MadeUp
            .Map("a", Axis.Range(0, 0.02m, 0.005m), Axis.Range(0.1m, 0.13m, 0.005m))
            .Solved(p => PointResult.Ok((double)p.M0));
        var second = MadeUp
            .Map("b", Axis.Range(0, 1, 0.01m), Axis.Range(0.1m, 0.5m, 0.003m))
            .Solved(p => PointResult.Ok((double)p.Energy));
        var comparison = MapComparison.Between(first, second);
        Assert.Equal<decimal>([0, 0.01m, 0.02m], comparison.Lattice.M0.Values);
        Assert.Equal<decimal>([0.1m, 0.115m, 0.13m], comparison.Lattice.Energy.Values);
        Assert.Equal(9, comparison.Points.Length);
        Assert.All(comparison.Points, shared =>
            Assert.Equal((double)(shared.Point.M0 - shared.Point.Energy), shared.Difference.Value, 1e-15)
        );
    }

    [Fact]
    public void Maps_that_share_only_unphysical_points_are_not_compared() =>
        Assert.Null(
            MapComparison.Between(
                Flat("a", energy: Axis.FromValues(-1, 0.1m)),
                Flat("b", energy: Axis.FromValues(-1, 0.2m))
            )
        );

    [Fact]
    public void Statistics_follow_the_regions_and_count_doubtful_and_missing_points()
    {
        var energies = Axis.FromValues(-0.5m, -0.1m, -0.05m, 0, 0.1m, 0.166m, 0.167m);
        var first = MadeUp
            .Map("a", Axis.FromValues(0.5m), energies)
            .Solved(point =>
                point.Energy switch
                {
                    -0.1m => PointResult.Ok(0.6),
                    -0.05m => PointResult.Ok(0.3),
                    0 => PointResult.Ok(0).Doubt("rough"),
                    0.1m => PointResult.Ok(0.9),
                    0.166m => PointResult.Diverged("blew up"),
                    _ => null,
                }
            );
        var statistics = RegionStatistics.ForRegions(MapComparison.Between(first, Flat("b", energy: energies)));

        Assert.Equal(
            [(Region.Cold, 3, 1, 0), (Region.Warm, 1, 0, 1), (Region.Hot, 0, 0, 1), ((Region?)null, 4, 1, 2)],
            statistics.Select(s => (s.Region, s.Points, s.Doubtful, s.Missing))
        );
        Assert.Equal([-0.2, 0.266667, 0.2, 0.5, 0.666667, 0.15], Numbers(statistics[0]));
        Assert.Equal([null, null, null, null, null, null], Numbers(statistics[2]));
        Assert.Equal([-0.05, 0.3, 0.3, 0.5, 0.75, 0.233333], Numbers(statistics[3]));
    }

    [Fact]
    public void Refined_points_are_compared_but_do_not_bias_the_statistics()
    {
        var comparison = MapComparison.Between(MadeUp.Disc(2), MadeUp.Disc(1));
        Assert.Equal(
            MadeUp.Disc(1).Rows.Select(row => (row.Point, row.Halvings)),
            comparison.Points.Select(p => (p.Point, p.Halvings))
        );
        Assert.Equal(121, RegionStatistics.ForRegions(comparison)[^1].Points);
    }

    [Fact]
    public void Simulations_meet_every_theory_and_simulations_of_the_same_start()
    {
        ImmutableArray<MapResults> maps =
        [
            Flat("lo"),
            Flat("bag", Method.Create("vlasov-markers")),
            Flat("bell", Method.Create("vlasov-markers", ("family", "gaussian"))),
            Flat("grid", Method.Create("vlasov-grid", ("theta_shape", "uniform"))),
            Flat("elsewhere", energy: Axis.FromValues(0.3m)),
            Flat("mixed", Method.Create("lynden-bell")),
        ];
        Assert.Equal(
            ["bag lo", "bag grid", "bag mixed", "bell lo", "grid lo", "grid mixed"],
            Pairs(Pairing.Within(MadeUp.EachAlone([.. maps])))
        );
    }

    [Fact]
    public void Varied_maps_meet_slice_by_slice_and_only_in_the_same_field()
    {
        static MapStack InFields(string method, params double[] fields) =>
            Flat(method, Method.Create(method))
                .Map.Varying("field", fields)
                .Solved((field, _) => PointResult.Ok(field));

        var pairs = Pairing
            .Within([InFields("vlasov", 0, 0.1, 0.2), InFields("pendula", 0.1, 0.2, 0.3), Flat("lo").Alone()])
            .ToList();

        Assert.Equal(["vlasov pendula", "vlasov lo"], Pairs(pairs));
        Assert.Equal([0, 0], pairs[0].Slices.Select(slice => slice.Points.Single().Difference.Value));
        Assert.Equal(Model.Standard, pairs[1].Slices.Single().First.Map.Method.Model);
    }

    [Fact]
    public void A_field_leaves_no_regions_and_no_boundary()
    {
        var map = MadeUp
            .Map("a", Axis.FromValues(0.5m), Axis.FromValues(0, 0.3m), 0, Method.Create("pendula", ("field", 0.1)))
            .Solved(point => PointResult.Ok((double)point.Energy));

        Assert.Empty(map.Boundary);
        Assert.Null(Assert.Single(RegionStatistics.ForRegions(MapComparison.Between(map, map))).SamePhase);
    }

    [Fact]
    public void In_a_sweep_of_theories_each_is_compared_with_the_first() =>
        Assert.Equal(["b a", "c a"], Pairs(Pairing.Within(MadeUp.EachAlone(Flat("a"), Flat("b"), Flat("c")))));

    [Fact]
    public void Two_sweeps_pair_namesakes_or_else_everything()
    {
        Assert.Equal(
            ["b B"],
            Pairs(Pairing.Between(MadeUp.EachAlone(Flat("a"), Flat("b")), MadeUp.EachAlone(Flat("B"), Flat("c"))))
        );
        Assert.Equal(
            ["a c", "b c"],
            Pairs(Pairing.Between(MadeUp.EachAlone(Flat("a"), Flat("b")), MadeUp.EachAlone(Flat("c"))))
        );
    }

    private static MapResults Flat(string name, Method method = null, Axis energy = null) =>
        MadeUp
            .Map(name, Axis.FromValues(0.5m), energy ?? Axis.FromValues(0.1m), 0, method)
            .Solved(_ => PointResult.Ok(0.5));

    private static IEnumerable<string> Pairs(IEnumerable<StackComparison> all) =>
        all.Select(c => $"{c.FirstName} {c.SecondName}");

    private static IEnumerable<double?> Numbers(RegionStatistics s) =>
        new[] { s.Mean, s.MeanAbs, s.MedianAbs, s.MaxAbs, s.SamePhase, s.MeanAbsOk }.Select(x =>
            x is null ? x : Math.Round(x.Value, 6)
        );
}
