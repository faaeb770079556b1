using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;
using Bar = ScottPlot.Bar;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// How the differences of two maps are spread in the cold, warm and hot regions, with the cold one magnified.
/// </summary>
internal static class HistogramFigure
{
    public static Figure Draw(MapComparison comparison, string title)
    {
        var hasRegions = !comparison.Regions.IsEmpty;
        Region?[] regions = hasRegions ? [.. comparison.Regions] : [null];
        var sizes = Array.ConvertAll(regions, region => SizesIn(comparison, region));
        var all = new Bins(sizes.SelectMany(region => region), 16);
        var shares = Array.ConvertAll(sizes, all.Shares);
        var fraction = Scale.Linear(hasRegions ? "fraction of the region's points" : "fraction of the points", 0, 1.03);
        var main = new Panel(SKRect.Create(72, 34, 500, 340), all.Scale(Captions.Difference, 6), fraction)
        {
            Title = title,
        };
        var keys = sizes
            .Index()
            .Where(region => region.Item.Length > 0)
            .Select(region => new LegendKey(
                $"{NameOf(regions[region.Index])}: {region.Item.Length} points, mean "
                    + Scale.Number(region.Item.Average(), "G2").Replace('E', 'e'),
                Palette.Series[region.Index],
                Symbol.Fill
            ));
        return new Figure(600, 426, canvas =>
        {
            main.Draw(canvas, add =>
            {
                // The regions' bars stand side by side within each bin.
                foreach (var edge in all.Edges)
                    add.Curve([(edge, 0), (edge, main.Y.To)], new(0xFFE4E4E4), 0.7f);
                add.Bars(
                    shares.Index().SelectMany(region => all.Bars(region.Item, region.Index, shares.Length)).ToList()
                );
            });
            if (hasRegions && sizes[0].Length > 0)
                DrawInset(canvas, main, sizes[0], shares.Max(region => region.Skip(region.Length / 3).Max()));
        }).WithLegend(keys);
    }

    private static string NameOf(Region? region) =>
        region switch
        {
            Region.Cold => "cold, $ε ≤ 0$",
            Region.Warm => $"warm, $0 < ε ≤ {EnergyLine.Hot.Text}$",
            Region.Hot => $"hot, $ε > {EnergyLine.Hot.Text}$",
            _ => "all",
        };

    private static double[] SizesIn(MapComparison comparison, Region? region) =>
        [.. comparison.Sample(region).Select(shared => shared.Difference).OfType<double>().Select(Math.Abs)];

    /// <summary>Shrinks to stay clear of the bars below it, and is left out if they leave it no room.</summary>
    private static void DrawInset(SKCanvas canvas, Panel main, double[] cold, double tallestBelow)
    {
        var bottom = Math.Min(main.Area.Top + 175, main.Place(0, tallestBelow).Y - 42);
        var area = new SKRect(main.Area.MidX + 5, main.Area.Top + 28, main.Area.Right - 20, bottom);
        if (area.Height < 50)
            return;
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(new(area.Left - 36, area.Top - 24, area.Right + 16, area.Bottom + 40), paper);
        var bins = new Bins(cold, 30);
        var shares = bins.Shares(cold);
        new Panel(area, bins.Scale(Captions.Difference, 4), Scale.FromZero("", shares, 3))
        {
            Title = "cold region",
            FontSize = 12,
        }.Draw(canvas, add => add.Bars(bins.Bars(shares, 0, 1).ToList()));
    }

    /// <summary>Equal bins of a round width, from zero to beyond the largest value.</summary>
    private sealed class Bins
    {
        private readonly double width;
        private readonly int count;

        public Bins(IEnumerable<double> values, int about)
        {
            var largest = values.Where(value => value > 1e-30).DefaultIfEmpty(0.001).Max();
            width = Drawing.Scale.Linear("", 0, largest, about).Ticks[1].At;
            count = (int)(largest / width) + 1;
        }

        public IEnumerable<double> Edges => Enumerable.Range(1, count - 1).Select(bin => bin * width);

        public Scale Scale(string label, int ticks) => Drawing.Scale.Linear(label, 0, count * width, ticks);

        public double[] Shares(double[] values)
        {
            var shares = new double[count];
            foreach (var value in values)
                shares[(int)(value / width)] += 1.0 / values.Length;
            return shares;
        }

        public IEnumerable<Bar> Bars(double[] shares, int series, int of) =>
            shares
                .Index()
                .Where(bin => bin.Item > 0)
                .Select(bin => new Bar
                {
                    Position = width * (bin.Index + 0.05 + 0.9 * (series + 0.5) / of),
                    Size = 0.9 * width / of,
                    Value = bin.Item,
                    FillColor = ScottPlot.Color.FromSKColor(Palette.Series[series]),
                    LineWidth = 0,
                });
    }
}
