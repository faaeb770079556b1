using System.Xml.Linq;
using HmfCluster.Cli.Output;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Storage.ShapeTables;
using HmfCluster.Tests.Storage.SweepFiles;
using HmfCluster.Tests.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

public sealed class FigureTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Only_an_ok_zero_is_black_and_every_status_has_its_own_colour()
    {
        var map = MadeUp.EveryStatus();
        using var image = Picture(MapFigure.Draw(map.Alone(), Quantity.MQss));
        Assert.Equal([new SKColor(0, 0, 3)], Colours(image, map, 0, 0.015));
        Assert.Equal([Palette.Value(1)], Colours(image, map, 0.6, 0.015));
        Assert.Contains(Palette.Status(PointStatus.Doubtful), Colours(image, map, 0.1, 0.015));
        SKColor[] valueless =
        [
            .. new[] { (0, -0.1), (0.2, 0.015), (0.3, 0.015), (0.4, 0.015), (0.5, 0.015) }.Select(point =>
                Assert.Single(Colours(image, map, point.Item1, point.Item2))
            ),
        ];
        Assert.Distinct(valueless);
        Assert.All(valueless, colour => Assert.True(Palette.Ramp.Min(value => Distance(value, colour)) > 50));
    }

    [Fact]
    public void A_refined_map_draws_its_boundary_to_the_finest_spacing()
    {
        var map = MadeUp.Disc(3);
        using var image = Picture(MapFigure.Draw(map.Alone(), Quantity.MQss));
        foreach (var (sin, cos) in Enumerable.Range(0, 90).Select(k => double.SinCosPi(k / 45.0)))
        {
            Assert.Equal([Palette.Value(1)], Colours(image, map, 0.5 + 0.19 * cos, 0.5 + 0.19 * sin, 1));
            Assert.Equal([Palette.Value(0)], Colours(image, map, 0.5 + 0.21 * cos, 0.5 + 0.21 * sin, 1));
        }

        Assert.Equal([Palette.EnergyLine], Colours(image, map, 0.5, 1.0 / 6, 1));
    }

    [Fact]
    public void A_difference_map_shows_the_root_of_the_size()
    {
        var disc = MadeUp.Disc(0);
        using var image = Picture(Differences(MapComparison.Between(disc.Map.Solved(_ => PointResult.Ok(0.36)), disc)));
        Assert.Equal([Palette.Value(0.8)], Colours(image, disc, 0.5, 0.5));
        Assert.Equal([Palette.Value(0.6)], Colours(image, disc, 0.9, 0.9));
    }

    [Fact]
    public void A_map_dots_only_the_points_of_undecided_phase()
    {
        var map = MadeUp.Slope();
        using var image = Picture(MapFigure.Draw(map.Alone(), Quantity.MQss));
        IEnumerable<SKColor> Patch(double m0) =>
            Enumerable.Range(0, 6).SelectMany(k => Colours(image, map, m0, 0.5 + k * 0.001));
        Assert.Contains(Palette.Undecided, Patch(0.5));
        Assert.DoesNotContain(Palette.Undecided, Patch(0.4).Concat(Patch(0.6)));
    }

    [Fact]
    public void The_figure_of_two_boundaries_shades_where_the_phase_is_undecided()
    {
        var slope = MadeUp.Slope();
        var disc = MadeUp.Disc(0);
        using var image = Picture(
            BoundaryFigure.Draw(Sheet.Showing(slope, Quantity.MQss), new("a", slope), new("b", disc))
        );
        Assert.Equal([BoundaryFigure.Shade], Colours(image, slope, 0.5, 0.8));
        Assert.Equal([SKColors.White], Colours(image, slope, 0.6, 0.8));
    }

    [Theory]
    [InlineData(2, 0.2, 0.1, 0)]
    [InlineData(2, 0.1, 0.25, 0)]
    [InlineData(3, 0.15, 0.35, 0)]
    [InlineData(2, 0.025, 0.3, 0)]
    [InlineData(1, 0.25, 0.04, 2)]
    [InlineData(0, 0.15, 0.25, 2)]
    [InlineData(0, 0.3, 0.05, 0)]
    public void A_difference_map_has_no_gap_whatever_the_two_lattices(
        int refine,
        double m0Step,
        double energyStep,
        int otherRefine
    )
    {
        var disc = MadeUp.Disc(refine);
        var other = MadeUp
            .Map("other", Axis.Range(0, 1, (decimal)m0Step), Axis.Range(0, 1, (decimal)energyStep), otherRefine)
            .Solved(point => PointResult.Ok(point.M0 < 0.45m ? 0.5 : 0));
        foreach (var comparison in new[] { MapComparison.Between(disc, other), MapComparison.Between(other, disc) })
        {
            using var image = Picture(Differences(comparison));
            var frame = Plane.FromSheet(Sheet.Showing(comparison, Quantity.MQss)).Frame("").Area;
            var inside =
                from x in Enumerable.Range((int)frame.Left + 2, (int)frame.Width - 4)
                from y in Enumerable.Range((int)frame.Top + 2, (int)frame.Height - 4)
                select image.GetPixel(x * Figure.Resolution, y * Figure.Resolution);
            Assert.DoesNotContain(SKColors.White, inside);
        }
    }

    [Fact]
    public void A_shape_is_drawn_as_read_beside_its_rows_as_given()
    {
        var table = Tables.Read("0,2\n1,1\n2,0\n");
        var (given, read) = ShapeFigure.Panels("half", "p_table", table);
        using var image = Picture(ShapeFigure.Draw("half", "p_table", table));
        SKColor At(SKPoint place) =>
            image.GetPixel((int)(place.X * Figure.Resolution), (int)(place.Y * Figure.Resolution));

        Assert.Equal(Palette.Vermilion, At(given.Place(1, 1)));
        Assert.InRange(given.X.From, -0.5, 0);
        Assert.Equal(Palette.Blue, At(read.Place(-1, 1)));
    }

    [Fact]
    public void A_figure_is_the_same_in_any_culture()
    {
        MapFigure.Draw(MadeUp.EveryStatus().Alone(), Quantity.MQss).Save(folder["plain"]);
        using (new CommaCulture())
            MapFigure.Draw(MadeUp.EveryStatus().Alone(), Quantity.MQss).Save(folder["comma"]);
        Assert.Equal(File.ReadAllBytes(folder["plain.png"]), File.ReadAllBytes(folder["comma.png"]));
    }

    [Fact]
    public void An_svg_carries_its_fonts_and_needs_no_other_file()
    {
        MapFigure.Draw(MadeUp.EveryStatus().Alone(), Quantity.MQss).Save(folder["figure"]);

        var svg = XDocument.Load(folder["figure.svg"]).Root;
        Assert.StartsWith("0 0 600 ", svg.Attribute("viewBox").Value);
        Assert.Contains(svg.Descendants(), element =>
            element.Name.LocalName == "text" && element.Value.Trim() == "doubtful"
        );
        var styles = svg.Descendants().Single(element => element.Name.LocalName == "style").Value;
        Assert.All(svg.Descendants().Attributes("font-family"), font =>
            Assert.Contains($"@font-face {{ font-family: {font.Value};", styles)
        );
        Assert.All(svg.Descendants().Attributes().Where(a => a.Name.LocalName == "href"), link =>
            Assert.Matches("^(#|data:)", link.Value)
        );
    }

    [Fact]
    public void An_svg_has_the_same_bytes_whatever_was_drawn_before()
    {
        var clipped = new Figure(20, 20, canvas =>
        {
            canvas.ClipRect(SKRect.Create(2, 2, 9, 9));
            Label.Draw(canvas, "clipped", new(10, 10), 12);
        });

        clipped.SaveAs(folder["first.svg"], folder["second.svg"]);

        Assert.Contains("clip-path", File.ReadAllText(folder["first.svg"]));
        Assert.Equal(File.ReadAllText(folder["first.svg"]), File.ReadAllText(folder["second.svg"]));
    }

    [Fact]
    public void The_bundled_fonts_have_every_symbol_of_the_labels()
    {
        foreach (var symbol in "εθπγΔ−≤<>|→∞/=_+()×±")
            Assert.NotEqual(Ink("?"), Ink($"{symbol}"));
    }

    [Fact]
    public void An_accent_is_drawn_over_its_letter()
    {
        foreach (var (accented, plain) in "éÈñüåőčğâç".Zip("eEnuaocgac"))
        {
            Assert.Equal(Label.Width($"{plain}", 24), Label.Width($"{accented}", 24));
            Assert.NotEqual(Ink($"{plain}"), Ink($"{accented}"));
        }

        Assert.Distinct("àáâãăäå".Select(letter => Convert.ToHexString(Ink($"{letter}"))));
    }

    [Fact]
    public void A_letter_that_the_fonts_lack_is_a_question_mark() => Assert.Equal(Ink("?"), Ink("図"));

    private static byte[] Ink(string text)
    {
        using var bitmap = new SKBitmap(40, 40);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear();
        Label.Draw(canvas, text, new(20, 20), 24);
        Assert.Contains(bitmap.Bytes, level => level > 0);
        return bitmap.Bytes;
    }

    [Theory]
    [InlineData(-0.51, 0.51, "−0.4 −0.2 0.0 0.2 0.4")]
    [InlineData(0, 300, "0 50 100 150 200 250 300")]
    [InlineData(0.09995, 0.10045, "0.1000 0.1001 0.1002 0.1003 0.1004")]
    [InlineData(-1e-6, 9e-6, "0 2e−6 4e−6 6e−6 8e−6")]
    [InlineData(0.0003332, 0.0003334, "3.332e−4 3.3325e−4 3.333e−4 3.3335e−4 3.334e−4")]
    public void Ticks_are_round_and_distinct(double from, double to, string ticks) =>
        Assert.Equal(ticks, string.Join(' ', Scale.Linear("", from, to).Ticks.Select(tick => tick.Text)));

    [Fact]
    public void Maps_of_one_point_one_line_or_no_value_get_all_their_files()
    {
        ResultFolder.Write(
            folder.Root,
            MadeUp.EachAlone([
                MadeUp.Map("one", Axis.FromValues(0.5m), Axis.FromValues(0.1m)).Solved(_ => PointResult.Ok(0)),
                MadeUp
                    .Map("cut", Axis.FromValues(0.5m), Axis.FromValues(-1, 0.1m, 100), 2)
                    .Solved(point => PointResult.Ok(point.Energy < 1 ? 1.5 : 0)),
                MadeUp.Map("empty", Axis.FromValues(0, 0.5m), Axis.FromValues(0.1m)).Solved(_ => null),
                MadeUp.Map("unphysical", Axis.FromValues(0, 1), Axis.FromValues(-2, -1)).Solved(_ => null),
            ])
        );
        Assert.Equal(4 + 2 + 2 * 3, Directory.GetFiles(folder.Root, "*.png", SearchOption.AllDirectories).Length);
        Assert.Contains(
            "cut,one,warm,1,0,0,1.5,1.5,1.5,1.5,0,1.5",
            File.ReadAllLines(folder["comparisons/statistics.csv"])
        );
        Assert.Contains("empty,one,all,0,0,1,,,,,,", File.ReadAllLines(folder["comparisons/statistics.csv"]));
    }

    private static Figure Differences(MapComparison comparison) =>
        MapFigure.Draw(SheetStack.Showing(new([comparison]), "a − b", Quantity.MQss));

    private static double Distance(SKColor a, SKColor b) =>
        double.Hypot(a.Red - b.Red, double.Hypot(a.Green - b.Green, a.Blue - b.Blue));

    /// <summary>The colours of a short run of pixels from a point of the plane.</summary>
    private static SKColor[] Colours(SKBitmap image, MapResults map, double m0, double energy, int run = 12)
    {
        var place = Plane.FromSheet(Sheet.Showing(map, Quantity.MQss)).Frame("").Place(m0, energy);
        var x = (int)(place.X * Figure.Resolution);
        var y = (int)(place.Y * Figure.Resolution);
        return [.. Enumerable.Range(x, run).Select(column => image.GetPixel(column, y)).Distinct()];
    }

    private SKBitmap Picture(Figure figure)
    {
        figure.Save(folder["figure"]);
        return SKBitmap.Decode(folder["figure.png"]);
    }
}
