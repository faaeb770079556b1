using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// How the differences of two maps are spread in the cold, warm and hot regions, with the cold one magnified.
/// </summary>
internal static class HistogramFigure
{
    private static readonly SKSize PanelSize = new(600, 426);

    /// <summary>A panel for each pair, all with the same bins.</summary>
    public static Figure Draw(IReadOnlyList<(string Title, MapComparison Pair)> pairs, Look look)
    {
        var bins = new Bins(pairs.SelectMany(one => SizesIn(one.Pair, region: null)), about: 24, look.X.Range?.High);
        var hasRegions = pairs.Any(one => !one.Pair.Regions.IsEmpty);
        var label = hasRegions ? "fraction of the region's points" : "fraction of the points";
        var up = look.Y.Or(look.Values).Shape(Scale.Linear(label, 0, 1.03), [1e-4, 1]);
        var across = look.X.Shape(bins.Scale(Captions.Difference, 6), []);
        var grid = new PanelGrid(pairs.Count, look);

        void Draw(SKCanvas canvas, SKRect room)
        {
            if (pairs.Count > 1)
                room = grid.DrawHeading(canvas, look.Title ?? "", room);
            foreach (var (index, (title, pair)) in pairs.Index())
            {
                var panel = new Panel(SKRect.Create(72, 34, 500, 340), across, up) { Title = title };
                DrawPanel(
                    canvas,
                    pairs.Count > 1
                        ? grid.Place(panel, index, room)
                        : look.Fit(panel with { Title = look.Title ?? title }, room),
                    pair,
                    bins
                );
            }
        }

        var size = new SKSize(
            grid.Columns * PanelSize.Width,
            (pairs.Count + grid.Columns - 1) / grid.Columns * PanelSize.Height
        );
        var keys = pairs.SelectMany(one => KeysOf(one.Pair, hasFigures: pairs.Count == 1)).Distinct();
        return look.Compose(size, keys, Draw);
    }

    private static Region?[] RegionsOf(MapComparison pair) => pair.Regions.IsEmpty ? [null] : [.. pair.Regions];

    private static SKColor ColourOf(Region? region) => Palette.Series[(int?)region ?? 3];

    private static IEnumerable<LegendKey> KeysOf(MapComparison pair, bool hasFigures) =>
        from region in RegionsOf(pair)
        let sizes = SizesIn(pair, region)
        where sizes.Length > 0
        let mean = Scale.Number(sizes.Average(), "G2").Replace('E', 'e')
        select new LegendKey(
            NameOf(region) + (hasFigures ? $": {sizes.Length} points, mean {mean}" : ""),
            ColourOf(region)
        );

    private static void DrawPanel(SKCanvas canvas, Panel panel, MapComparison pair, Bins bins)
    {
        var shares = RegionsOf(pair)
            .Select(region => (Region: region, Shares: bins.Shares(SizesIn(pair, region))))
            .ToList();
        panel.Draw(canvas, add => shares.ForEach(one => bins.AddSteps(add, panel, one.Shares, ColourOf(one.Region))));
        if (!pair.Regions.IsEmpty && SizesIn(pair, Region.Cold) is [_, ..] cold)
            DrawInset(canvas, panel, cold, shares.Max(one => one.Shares.Skip(one.Shares.Length / 3).Max()));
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
        var font = main.FontSize;
        var bottom = Math.Min(
            main.Area.Top + 0.55f * main.Area.Height,
            main.Place(0, main.Y.Position(tallestBelow)).Y - 2.8f * font
        );
        var area = new SKRect(
            main.Area.MidX + font / 3,
            main.Area.Top + 1.9f * font,
            main.Area.Right - 1.3f * font,
            bottom
        );
        if (Math.Min(area.Width, area.Height) < 3 * font)
            return;
        var bins = new Bins(cold, about: 30);
        var shares = bins.Shares(cold);
        var inset = new Panel(area, bins.Scale(Captions.Difference, 3), Scale.FromZero("", shares, 3))
        {
            Title = "cold region",
            FontSize = 0.8f * font,
        };
        inset.Draw(canvas, add => bins.AddSteps(add, inset, shares, ColourOf(Region.Cold)));
    }

    /// <summary>Equal bins of a round width, from zero to beyond the largest value.</summary>
    private sealed class Bins
    {
        private readonly double width;
        private readonly int count;

        /// <param name="values">The sizes of the differences.</param>
        /// <param name="about">How many bins.</param>
        /// <param name="shownUpTo">Where the axis ends, if the user says.</param>
        public Bins(IEnumerable<double> values, int about, double? shownUpTo = null)
        {
            var largest = shownUpTo is > 0 and var end
                ? end
                : values.Where(value => value > 1e-30).DefaultIfEmpty(0.001).Max();
            width = Drawing.Scale.Linear("", 0, largest, about).Ticks[1].At;
            count = (int)(largest / width) + 1;
        }

        public Scale Scale(string label, int ticks) => Drawing.Scale.Linear(label, 0, count * width, ticks);

        public double[] Shares(double[] values)
        {
            var shares = new double[count];
            foreach (var value in values.Where(value => value / width < count))
                shares[(int)(value / width)] += 1.0 / values.Length;
            return shares;
        }

        /// <summary>Each step spans its whole bin, and the regions show through each other.</summary>
        public void AddSteps(ScottPlot.PlottableAdder add, Panel panel, double[] shares, SKColor colour)
        {
            var tops = shares.SelectMany(
                (share, bin) => new[] { (X: bin * width, Y: share), (X: (bin + 1) * width, Y: share) }
            );
            var outline = tops.Prepend((X: 0, Y: 0))
                .Append((X: count * width, Y: 0))
                .Select(corner => (corner.X, panel.Y.Position(corner.Y)))
                .ToList();
            add.Area(outline, colour.WithAlpha(50));
            add.Curve(outline, colour, 1.2f);
        }
    }
}
