using HmfCluster.Cli.Output;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

public sealed class VariedFigureTests : IDisposable
{
    private static readonly Axis Tenths = Axis.Range(0, 1, 0.1m);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void One_point_is_a_curve_against_the_key()
    {
        var map = InFields("map", Axis.FromValues(0.5m), Axis.FromValues(0.1m), 0, 0.25, 1)
            .Solved((field, _) => PointResult.Ok(field * field));

        using var image = Picture(MapFigure.Draw(map, Quantity.MQss));

        var panel = new Panel(SKRect.Create(82, 34, 490, 320), Scale.Around("", [0, 1]), Scale.Around("", [0, 1]));
        Assert.Equal(Palette.Blue, At(image, panel.Place(0.25, 0.0625)));
    }

    [Fact]
    public void A_cut_has_a_curve_for_each_value()
    {
        var map = InFields("map", Axis.FromValues(0.5m), Tenths, 0.1, 0.2, 0.3)
            .Solved((field, _) => PointResult.Ok(field));

        using var image = Picture(MapFigure.Draw(map, Quantity.MQss));

        // Several columns, as a dashed curve has gaps.
        var colours = Enumerable.Range(290, 20).SelectMany(x => ColoursDownFrom(image, x, height: 350));
        Assert.Equal(Palette.Series[..3], Palette.Series.Intersect(colours).Except([SKColors.Black]));
    }

    [Fact]
    public void A_map_has_a_panel_for_each_value_and_the_hot_line_only_without_a_field()
    {
        var map = InFields("map", Tenths, Tenths, 0, 0.5).Solved((field, _) => PointResult.Ok(0.25 + field));

        using var image = Picture(MapFigure.Draw(map, Quantity.MQss));

        Assert.Superset(
            new HashSet<SKColor> { Palette.Value(0.25 / 0.75), Palette.EnergyLine },
            ColoursDownFrom(image, x: 150, height: 290)
        );
        Assert.Contains(Palette.Value(1), ColoursDownFrom(image, x: 500, height: 290));
        Assert.DoesNotContain(Palette.EnergyLine, ColoursDownFrom(image, x: 500, height: 290));
    }

    [Fact]
    public void Maps_that_vary_one_key_share_a_figure_but_not_with_a_map_of_another_field()
    {
        MapStack Level(string name, double m) =>
            InFields(name, Axis.FromValues(0.5m), Axis.FromValues(0.1m), 0, 1).Solved((_, _) => PointResult.Ok(m));
        var unvaried = MadeUp
            .Map("lo", Axis.FromValues(0.5m), Axis.FromValues(0.1m))
            .Solved(_ => PointResult.Ok(0.3))
            .Alone();

        var (key, figure) = Assert.Single(OverlayFigure.For([Level("a", 0.2), Level("b", 0.4), unvaried]));

        using var image = Picture(figure);
        Assert.Equal("field", key);
        Assert.Equal(Palette.Series[..2], Palette.Series.Intersect(image.Pixels).Except([SKColors.Black]));
    }

    [Fact]
    public void A_map_of_lifetimes_is_coloured_by_their_logarithm()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0, 0.5m), Axis.FromValues(0.5m, 1), 0, Method.Create("n-body"))
            .Solved(point =>
                PointResult
                    .Ok(0.1)
                    .With(
                        "lifetime",
                        point == new GridPoint(0.5m, 1) ? null : Math.Pow(1e4, (double)(2 * point.M0 + point.Energy))
                    )
            );

        using var image = Picture(MapFigure.Draw(map.Alone(), Lifetime.Quantity));

        var plane = Plane.FromSheet(Sheet.Showing(map, Quantity.MQss)).Frame("");
        Assert.InRange(Palette.Ramp.IndexOf(At(image, plane.Place(0, 1))), 127, 128);
        Assert.Equal(Palette.Absent, At(image, plane.Place(0.5, 1)));
    }

    [Fact]
    public void An_ensembles_history_marks_both_limits()
    {
        var trace = new PointTrace(
            PointResult.Ok(0.1),
            [new("t", [0, 1, 1000]), new("m", [0, 0.1, 0.1]), new(Column.Spread, [0, 0, 0])],
            (250, 300),
            []
        );
        var limits = new Limits(PointResult.Ok(0.2), 0.4);

        using var image = Picture(EnsembleFigure.Draw("", trace, limits));

        var panel = EnsembleFigure.PanelOf("", trace, limits);
        IEnumerable<SKColor> Along(double m) =>
            Enumerable.Range(0, 40).Select(k => At(image, panel.Place(1 + k * 0.005, m)));
        Assert.Contains(EnsembleFigure.VlasovColour, Along(0.2));
        Assert.Contains(EnsembleFigure.EquilibriumColour, Along(0.4));
    }

    [Theory]
    [InlineData(true, new[] { 250.0, 500, 1000, 2000 })]
    [InlineData(false, new[] { 0.1, 0.4, 0.7, 1 })]
    [InlineData(true, new[] { 0, 1e-4, 1e-3, 1e-2 })]
    [InlineData(false, new[] { 0, 0.1, 0.2, 0.3 })]
    public void A_key_gets_a_logarithmic_axis_if_it_grows_by_factors(bool isLogarithmic, double[] values) =>
        Assert.Equal(
            isLogarithmic,
            new VariedKey("key", values.Select(value => VariedValue.FromSetting(value))).GrowsByFactors
        );

    [Fact]
    public void A_fit_finds_the_exponent_and_its_error()
    {
        var law = PowerLaw.Fit(
            new[] { 1 / Math.E, 1, Math.E }.Select(x => (x, 3 * Math.Pow(x, 1.7), 0.3 * Math.Pow(x, 1.7)))
        );

        Assert.Equal(1.7, law.Exponent, 1e-12);
        Assert.Equal(3, law.Factor, 1e-12);
        Assert.Equal(0.1 / Math.Sqrt(2), law.ExponentError, 1e-12);
    }

    [Fact]
    public void Points_that_scatter_beyond_their_errors_widen_the_exponents()
    {
        // The logarithms are 0, 3 and 0, each ± 0.1, so they miss the best line by 1, 2 and 1.
        var law = PowerLaw.Fit([(1 / Math.E, 1, 0.1), (1, Math.Exp(3), 0.1 * Math.Exp(3)), (Math.E, 1, 0.1)]);

        Assert.Equal(Math.Sqrt(6.0 / 2), law.ExponentError, 1e-12);
    }

    [Fact]
    public void The_fitted_line_passes_through_the_points_however_far_the_axis_goes_on()
    {
        var law = new PowerLaw(0.2, 1.7, 0);
        var across = Scale.Logarithmic("", [8, 1024]);
        Cell CellAt(double count) => new(default, count > 8 ? law.At(count) : null, PointResult.Ok(0.1));
        Curve[] curves = [new("", [.. new[] { 8.0, 256, 1024 }.Select(n => (n, CellAt(n)))]) { Fit = law }];

        using var image = Picture(CurveFigure.Draw("", across, new("", ValueRange.Decades), curves, Look.Screen));

        var panel = CurveFigure.PanelOf("", across, new("", ValueRange.Decades), curves);
        var onLaw = Enumerable.Range(300, 200).Select(n => panel.Place(Math.Log10(n), Math.Log10(law.At(n))));
        Assert.InRange(onLaw.Count(place => At(image, place) == Palette.Blue), 60, 200);
    }

    [Fact]
    public void Varied_maps_without_any_value_get_all_their_files()
    {
        MapStack Unfinished(string name, Axis m0, Axis energy) =>
            InFields(name, m0, energy, 0, 0.01, 1).Solved((_, _) => null);

        ResultFolder.Write(
            folder.Root,
            [
                Unfinished("map", Tenths, Tenths),
                Unfinished("cut", Axis.FromValues(1), Tenths),
                Unfinished("point", Axis.FromValues(1), Axis.FromValues(0)),
            ]
        );

        Assert.Equal(3 + 2 + 1, Directory.GetFiles(folder.Root, "*.png", SearchOption.AllDirectories).Length);
    }

    private static ImmutableArray<Map> InFields(string name, Axis m0, Axis energy, params double[] fields) =>
        MadeUp.Map(name, m0, energy, 0, Method.Create("equilibrium")).Varying("field", fields);

    private static SKColor At(SKBitmap image, SKPoint place) =>
        image.GetPixel((int)(place.X * Figure.Resolution), (int)(place.Y * Figure.Resolution));

    private static HashSet<SKColor> ColoursDownFrom(SKBitmap image, int x, int height) =>
        [.. Enumerable.Range(0, height * Figure.Resolution).Select(y => image.GetPixel(x * Figure.Resolution, y))];

    private SKBitmap Picture(Figure figure)
    {
        figure.Save(folder["figure"]);
        return SKBitmap.Decode(folder["figure.png"]);
    }
}
