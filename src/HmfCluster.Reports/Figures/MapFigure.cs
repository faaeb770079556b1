using HmfCluster.Core;
using HmfCluster.Core.NBody;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// Chooses the figure that fits the shape of the data: curves against a key, curves along a cut, or heatmaps.
/// </summary>
internal static class MapFigure
{
    private const int MostPanels = 12;

    /// <summary>
    /// By file name: that of m_qss, and one for each of the method's own quantities that any point has.
    /// </summary>
    public static IEnumerable<(string Name, Figure Figure)> AllOf(MapStack map)
    {
        yield return (map.Name, Of(map, Quantity.MQss));
        foreach (var own in map.Map.Method.Kind.Quantities)
        {
            if (map.Rows.Any(row => row.Result?.Column(own.Name) is not null))
                yield return (map.Name + MapName.Joint + own.Name, Of(map, Quantity.Of(own)));
        }
    }

    public static Figure Of(MapStack map, Quantity quantity) => Of(SheetStack.Of(map, quantity));

    public static Figure Of(SheetStack stack)
    {
        var first = stack.Sheets[0];
        if (stack.Sheets.Length == 1)
        {
            var title = Captions.Join(stack.Title, Captions.Of(first.Slice.Varied));
            return first.Lattice.IsCut ? AlongCut(stack, title, _ => "") : DiagramFigure.Of(stack, title);
        }

        // A few points with many values are read best against the key.
        var key = KeyAxis.Best(stack.Variation);
        var points = stack
            .Sheets.SelectMany(sheet => sheet.Cells, (_, cell) => cell.Point)
            .Distinct()
            .Take(Palette.Series.Length + 1)
            .ToList();
        var isPlane = stack.Sheets.Any(sheet => !sheet.Lattice.IsCut && !sheet.Lattice.IsPoint);
        var hasFewPoints = points.Count <= Palette.Series.Length && points.Count < key.Values.Length;
        if (points.Count == 1 || (hasFewPoints && !isPlane))
            return AgainstKey(stack, key, points);

        var shown = stack with { Sheets = [.. Spread.AtMost(MostPanels, stack.Sheets)] };
        var titleOfSome = Captions.Join(stack.Title, Captions.Share(shown.Sheets.Length, stack.Sheets.Length));
        return isPlane
            ? DiagramFigure.Panels(shown, titleOfSome)
            : AlongCut(shown, titleOfSome, sheet => Captions.Of(sheet.Slice.Varied));
    }

    private static Figure AlongCut(SheetStack stack, string title, Func<Sheet, string> nameOf)
    {
        // Two maps may share fewer points in some slices than in others.
        var lattice = stack.Sheets.MaxBy(sheet => sheet.Lattice.M0.Count * sheet.Lattice.Energy.Count)!.Lattice;
        var isAlongEnergy = lattice.M0.Count == 1;
        var (from, to) = lattice.Extent(isAlongEnergy ? lattice.Energy : lattice.M0);
        var across = Scale.Of(isAlongEnergy ? Captions.Energy : Captions.M0, from, to);
        var held = isAlongEnergy ? Captions.OfM0(lattice.M0.Values[0]) : Captions.OfEnergy(lattice.Energy.Values[0]);

        double PositionOf(Cell cell) => (double)(isAlongEnergy ? cell.Point.Energy : cell.Point.M0);
        Curve CurveOf(Sheet sheet) => new(nameOf(sheet), [.. sheet.Cells.Select(cell => (PositionOf(cell), cell))]);

        return CurveFigure.Of(
            Captions.Join(title, held),
            across,
            stack.Label,
            stack.Range,
            [.. stack.Sheets.Select(CurveOf)]
        );
    }

    /// <summary>A curve for each point, and for each combination of the other keys.</summary>
    private static Figure AgainstKey(SheetStack stack, VariedKey key, List<GridPoint> points)
    {
        var followsPowerLaw = stack.Range == ValueRange.Decades && key.Name == NBodySettings.ParticlesKey;
        var axis = new KeyAxis(key, isLogarithmic: followsPowerLaw);
        var curves =
            from sheet in stack.Sheets
            let others = axis.OthersOf(sheet.Slice)
            let position = axis.PositionOf(sheet.Slice)
            from cell in sheet.Cells
            group (position, cell) by Captions.Join(points.Count > 1 ? Captions.Of(cell.Point) : "", others) into marks
            select new Curve(marks.Key, [.. marks]) { Fit = followsPowerLaw ? FitOf(marks) : null };

        var all = curves.ToList();
        var shown = Spread.AtMost(CurveFigure.MostCurves, all);
        var title = Captions.Join(
            stack.Title,
            points.Count == 1 ? Captions.Of(points[0]) : "",
            Captions.Share(shown.Count, all.Count)
        );
        // A scan of a resolution moves m so little that an axis from zero would show nothing.
        var range = stack.Range == ValueRange.ZeroToOne ? ValueRange.Any : stack.Range;
        return CurveFigure.Of(title, axis.Scale, stack.Label, range, shown);
    }

    /// <summary>Through the trusted values that have an error.</summary>
    private static PowerLaw? FitOf(IEnumerable<(double Logarithm, Cell Cell)> marks) =>
        PowerLaw.Fit(
            from mark in marks
            where mark.Cell is { Value: > 0, Error: > 0, IsDoubtful: false }
            select (Math.Pow(10, mark.Logarithm), mark.Cell.Value ?? 0, mark.Cell.Error ?? 0)
        );
}
