using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;
using MathNet.Numerics.Statistics;
using SkiaSharp;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>
/// The median distance of each order from the Vlasov result, on a grid that took no part in choosing the damping.
/// </summary>
internal static class Orders
{
    private const int PanelPitch = 300;

    /// <summary>A median over fewer of the points than this is marked.</summary>
    private const double MostWithValue = 0.8;

    /// <summary>Prints the numbers, and draws them as orders.png in the working folder.</summary>
    public static void Run()
    {
        var distances = Samples.Families.SelectMany(Measure).ToList();
        foreach (var one in distances)
            Console.WriteLine(
                $"{one.Family}, order {one.Order}, {one.Region}: {one.Median:F4}, {one.ShareWithValue:P0} with a value"
            );

        var keys = Samples.Families.Select((family, index) => new LegendKey(family, Palette.Series[index]));
        var ring = new LegendKey("over a fifth of the points have no value", SKColors.Black, Symbol.Ring);
        new Figure(3 * PanelPitch + 20, 330, canvas => Draw(canvas, distances))
            .WithLegend([.. keys, ring])
            .Save("orders");
    }

    private static IEnumerable<Distance> Measure(string family)
    {
        var points = Samples.Grid(0.025m);
        var vlasov = Method.Create("vlasov", ("family", family)).SolveAll(points);
        var distances =
            from order in Enumerable.Range(1, 6).Select(half => 2 * half)
            let theory = Method.Create("moments", ("family", family), ("order", order)).SolveAll(points)
            from region in points
                .Zip(vlasov, theory)
                .GroupBy(row => Model.Standard.RegionOf(row.First)!.Value, row => row.Third.MQss - row.Second.MQss)
            let sizes = region.OfType<double>().Select(Math.Abs).ToList()
            select new Distance(family, order, region.Key, sizes.Median(), (double)sizes.Count / region.Count());
        return distances;
    }

    private static void Draw(SKCanvas canvas, List<Distance> distances)
    {
        var orders = Scale.Linear("order", 1, 13, ticks: 6);
        var sizes = Scale.Logarithmic("median distance", distances.Select(one => one.Median));
        foreach (var region in Enum.GetValues<Region>())
        {
            var area = SKRect.Create(86 + (int)region * PanelPitch, 34, 220, 240);
            var panel = new Panel(area, orders, region == Region.Cold ? sizes : sizes with { Label = "" });
            (panel with { Title = region.ToString().ToLowerInvariant() }).Draw(canvas, add =>
            {
                foreach (var (index, family) in Samples.Families.Index())
                {
                    var curve = distances.FindAll(one => one.Family == family && one.Region == region);
                    (double, double) Place(Distance one) => (one.Order, sizes.Position(one.Median));
                    add.Curve(curve.Select(Place), Palette.Series[index]);
                    add.Dots(curve.Select(Place), Palette.Series[index]);
                    add.Dots(
                        curve.Where(one => one.ShareWithValue < MostWithValue).Select(Place),
                        Palette.Series[index],
                        open: true
                    );
                }
            });
        }
    }

    private sealed record Distance(string Family, int Order, Region Region, double Median, double ShareWithValue);
}
