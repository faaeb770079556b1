using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>A table's rows as they were given, beside the shape that the methods start from.</summary>
internal static class ShapeFigure
{
    private const int MostDots = 2000;

    /// <summary>The left panel holds the rows, and the right one the shape.</summary>
    public static (Panel Given, Panel Read) Panels(string title, string key, Setting.Table table)
    {
        var variable = key.StartsWith("theta", StringComparison.Ordinal) ? "$θ$" : "$p$";
        var given = GivenRows(table);
        var outline = Outline(table);
        Panel At(int left, IEnumerable<(double X, double Density)> rows, string label) =>
            new(
                SKRect.Create(left, 34, 330, 250),
                Scale.Around($"{variable}, in the table's units", rows.Select(row => row.X)),
                Scale.Around(label, [0, .. rows.Select(row => row.Density)])
            );

        // A checkpoint keeps only the rows that reading left.
        var source = table.Origin is null ? "as stored" : "as given";
        return (
            At(84, given, "density") with
            {
                Title = $"{title}: rows {source}",
            },
            At(484, outline, "") with
            {
                Title = "shape as read",
            }
        );
    }

    public static Figure Draw(string title, string key, Setting.Table table) => new(834, 340, canvas =>
        {
            var (left, right) = Panels(title, key, table);
            var given = GivenRows(table);
            left.Draw(canvas, add =>
                add.Dots(given.Where((_, i) => i % (given.Length / MostDots + 1) == 0), Palette.Vermilion)
            );
            right.Draw(canvas, add => add.Curve(Outline(table), Palette.Blue));
        });

    private static ImmutableArray<(double X, double Density)> GivenRows(Setting.Table table) =>
        table.Origin?.Rows ?? table.Rows;

    /// <summary>The mean of the two sides, falling to zero at both ends.</summary>
    private static List<(double X, double Density)> Outline(Setting.Table table)
    {
        var folded = FoldedTable.Fold(table.Rows);
        var half = folded
            .Pieces.SelectMany(piece => new[] { (X: piece.From, Sum: piece.Start), (X: piece.To, Sum: piece.End) })
            .Append((X: 1, Sum: 0))
            .Select(corner => (X: corner.X * folded.Reach, Density: corner.Sum / 2 * folded.Peak))
            .ToList();
        return [.. half.Select(corner => (-corner.X, corner.Density)).Reverse(), .. half];
    }
}
