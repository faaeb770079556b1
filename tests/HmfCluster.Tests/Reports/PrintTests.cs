using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Reports.Views;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

/// <summary>What a view's axes, ranges and labels do to its figure.</summary>
public sealed class PrintTests : IDisposable
{
    private static readonly Axis Tenths = Axis.Range(0, 1, 0.1m);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("m₀ 10⁴", "m<sub>0</sub> 10<sup>4</sup>")]
    [InlineData(@"$\alpha^2 Delta_{\mathrm{QSS}}$", "<i>α</i><sup>2</sup> Δ<sub>QSS</sub>")]
    [InlineData(@"$U - \epsilon$ costs $5", "<i>U</i> − <i>ε</i> costs $5")]
    [InlineData(@"\$1 and \$2_a", "$1 and $2_a")]
    public void A_label_takes_formulas(string typed, string html) =>
        Assert.Equal(html, Markup.Html(Markup.Typed(typed)));

    [Fact]
    public void Only_letters_that_cannot_be_set_are_unknown() =>
        Assert.Equal("図", Label.Unknown("m₀ 10⁴ ΑΒΓΩ Łódź 図"));

    [Fact]
    public void A_narrow_logarithmic_scale_has_numbers() =>
        Assert.Equal(
            ["0.6", "0.7", "0.8", "0.9"],
            Scale.Logarithmic("", [1]).Between((0.55, 0.95)).Ticks.Select(tick => tick.Text)
        );

    [Fact]
    public void A_last_tick_at_the_edge_gets_room()
    {
        var panel = Look.Print.Fit(
            new(default, Scale.Linear("", 0, 30_000, 3), Scale.Linear("", 0, 1)),
            SKRect.Create(300, 200)
        );

        Assert.InRange(panel.Area.Right + Label.Width("30000", panel.FontSize) / 2, 290, 300);
    }

    [Fact]
    public void A_colour_bar_knows_which_end_clips() =>
        Assert.Equal(
            (false, true),
            ValueAxis.For(Quantity.MQss).Colours([0.2, 0.9], new(Range: (0, 0.5))).Bar.IsExceeded
        );

    [Fact]
    public void A_lone_value_among_gaps_is_drawn()
    {
        var map = MadeUp
            .Map("cut", Axis.FromValues(0), Axis.Range(0, 1, 0.01m))
            .Solved(point => point.Energy == 0.5m ? PointResult.Ok(0.3) : null);

        using var picture = Picture(new(), map.Alone());

        Assert.Contains(Palette.Blue, picture.Pixels);
    }

    [Fact]
    public void A_plane_over_a_key_and_u_has_each_cell_in_its_place()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0), Tenths, 0, Method.Create("equilibrium"))
            .Varying("field", 0.01, 0.1, 1)
            .Solved((field, point) => PointResult.Ok(field * (double)point.Energy));
        var view = new View
        {
            X = "field",
            Y = "u",
            Look = Look.Screen,
        };
        var chart = view.ChartOf([map], Assert.Fail);

        using var picture = Picture(view, map);

        // On the logarithmic axis, the cells of 0.1 and 1 meet at 0.316.
        var frame = new Plane(chart.Layers.Single(), chart.X, chart.Y, view.Look).Frame("");
        SKColor At(double field, double u)
        {
            var place = frame.Place(Math.Log10(field), u);
            return picture.GetPixel((int)(place.X * Figure.Resolution), (int)(place.Y * Figure.Resolution));
        }

        Assert.Equal(
            [Palette.Value(0.08), Palette.Value(0.8), Palette.Value(0.2)],
            [At(0.3, 1.3), At(0.33, 1.3), At(1, 0.7)]
        );
    }

    [Fact]
    public void A_grid_that_grows_by_one_factor_gets_a_logarithmic_axis()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0.1m, 0.2m, 0.3m), Axis.FromValues(0.01m, 0.1m, 1))
            .Solved(_ => PointResult.Ok(0));

        var frame = Plane.FromSheet(Sheet.Showing(map, Quantity.MQss)).Frame("");

        Assert.Equal((false, true), (frame.X.IsLogarithmic, frame.Y.IsLogarithmic));
    }

    [Fact]
    public void Each_cut_is_a_curve_and_a_difference_of_another_column_has_its_sign()
    {
        MapStack Heated(string name, double by) =>
            MadeUp
                .Map(name, Tenths, Tenths)
                .Solved(point => PointResult.Ok(0).With("temperature", by * (double)point.M0))
                .Alone();
        var view = new View
        {
            Minus = "hot",
            Columns = ["temperature"],
            X = "u",
            M0s = [0.2m, 0.5m],
        };

        var chart = view.ChartOf([Heated("cool", 1), Heated("hot", 3)], Assert.Fail);

        Assert.Equal(["$m_0$ = 0.2", "$m_0$ = 0.5"], chart.Layers.Select(layer => layer.Name));
        Assert.All(chart.CellsOf(chart.Layers[1]), one => Assert.Equal(-1, one.Cell.Value));
    }

    [Fact]
    public void No_marks_leaves_no_hatching()
    {
        using var picture = Picture(
            new() { Look = Look.Print with { MarksDoubt = false } },
            MadeUp.EveryStatus().Alone()
        );

        Assert.DoesNotContain(Palette.Status(PointStatus.Doubtful), picture.Pixels);
    }

    /// <summary>
    /// It lacks the embedded fonts, so its letters have other shapes, but they must be in the same places.
    /// </summary>
    [RsvgFact]
    public async Task Another_renderer_draws_an_svg_as_its_png_is()
    {
        var look = Look.Print with { Title = "Łódź <&> $m_0^2$, and some more words" };
        new View { Look = look }
            .ChartOf([MadeUp.Slope().Alone()], Assert.Fail)
            .Draw(look)
            .Save(folder["figure"]);
        using var own = SKBitmap.Decode(folder["figure.png"]);
        string[] flags = ["-w", $"{own.Width}", "-h", $"{own.Height}", "-o", folder["other.png"], folder["figure.svg"]];
        (await Programs.Run(new("rsvg-convert", flags))).Expect(0);
        using var other = SKBitmap.Decode(folder["other.png"]);

        const int Patch = 48;
        static double Ink(SKBitmap picture, int left, int top) =>
            Enumerable
                .Range(0, Patch * Patch)
                .Average(k => 1 - picture.GetPixel(left + k % Patch, top + k / Patch).Green / 255.0);
        var patches =
            from left in Enumerable.Range(0, own.Width / Patch)
            from top in Enumerable.Range(0, own.Height / Patch)
            select (Own: Ink(own, Patch * left, Patch * top), Other: Ink(other, Patch * left, Patch * top));
        Assert.All(patches, patch => Assert.InRange(patch.Other, patch.Own / 2 - 0.02, 2.5 * patch.Own + 0.04));
        Assert.DoesNotMatch(@" [xy]=""[^""]*,", File.ReadAllText(folder["figure.svg"]));
    }

    private SKBitmap Picture(View view, MapStack map)
    {
        view.ChartOf([map], _ => { }).Draw(view.Look).SaveAs(folder["figure.png"]);
        return SKBitmap.Decode(folder["figure.png"]);
    }

    private sealed class RsvgFactAttribute() : NeedsFactAttribute(Tools.OnPath("rsvg-convert").Any(), "librsvg");
}
