using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.States;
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
    /// By file name: that of m_qss, and where any point has them, those of the method's own quantities, of a
    /// simulation's state, and of what its keys add.
    /// </summary>
    public static IEnumerable<(string Name, Figure Figure)> AllOf(MapStack map)
    {
        var kind = map.Map.Method.Kind;
        Quantity[] state = kind.Role == MethodRole.Simulation ? [StateColumns.StateQuantity] : [];
        var added = map.Slices.SelectMany(slice => slice.Map.Method.AddedColumns).DistinctBy(column => column.Name);
        var others = kind.Quantities.Concat(state).Concat(added);
        yield return (map.Name, Of(map, Quantity.MQss));
        foreach (var quantity in others.Where(map.Has))
            yield return (map.Name + MapName.Joint + quantity.Name, Of(map, quantity));
    }

    public static Figure Of(MapStack map, Quantity quantity) => Of(SheetStack.Of(map, quantity));

    public static Figure Of(SheetStack stack)
    {
        var lattices = stack.Sheets.Select(sheet => sheet.Lattice).ToList();
        var isAlongEnergy = lattices.TrueForAll(lattice => lattice.M0.Count == 1);
        var isLine = isAlongEnergy || lattices.TrueForAll(lattice => lattice.Energy.Count == 1);

        // A few points with many values are read best against the key.
        var points = PointsOf(stack).Take(Palette.Series.Length + 1).Count();
        var key = KeyAxis.Best(stack.Keys);
        if (isLine && key is not null && points <= Palette.Series.Length && points < key.Values.Length)
            return AgainstKey(stack, key);

        var shown = stack with { Sheets = [.. Spread.AtMost(MostPanels, stack.Sheets)] };
        var alone = stack.Sheets is [var only] ? Captions.OfSlice(only.Slice) : "";
        var title = Captions.Join(stack.Title, alone, Captions.Share(shown.Sheets.Length, stack.Sheets.Length));
        var isLonePoint = points == 1 && stack.Sheets.Length == 1 && !stack.Look.IsPrinted;
        return isLine && !isLonePoint ? AlongCut(shown, title, isAlongEnergy) : DiagramFigure.Of(shown, title);
    }

    /// <summary>
    /// A curve for each map, point and combination of the other keys. A map that does not vary the key is a horizontal
    /// line.
    /// </summary>
    public static Figure AgainstKey(SheetStack stack, VariedKey key)
    {
        var followsPowerLaw = stack.Values.Range == ValueRange.Decades && key.Name == NBodySettings.ParticlesKey;
        var axis = new KeyAxis(key, isLogarithmic: followsPowerLaw);
        var points = PointsOf(stack).ToList();
        var curves =
            from sheet in stack.Sheets
            let position = axis.PositionOf(sheet.Slice)
            let others = Captions.OfSlice(sheet.Slice, except: key.Name)
            from cell in sheet.Cells
            let name = Captions.Join(sheet.Name, points.Count > 1 ? Captions.Of(cell.Point) : "", others)
            group (position ?? axis.Scale.From, cell) by (Name: name, IsConstant: position is null) into marks
            select new Curve(marks.Key.Name, [.. marks.OrderBy(mark => mark.Item1)])
            {
                IsConstant = marks.Key.IsConstant,
                Fit = followsPowerLaw ? FitOf(marks) : null,
            };

        var all = curves.ToList();
        var shown = Spread.AtMost(CurveFigure.MostCurves, all);
        var title = Captions.Join(
            stack.Title,
            points is [var point] ? Captions.Of(point) : "",
            Captions.Share(shown.Count, all.Count)
        );

        // A scan of a resolution moves m so little that an axis from zero would show nothing.
        var values =
            stack.Values.Range == ValueRange.ZeroToOne ? stack.Values with { Range = ValueRange.Any } : stack.Values;
        return CurveFigure.Of(title, axis.Scale, values, shown, stack.Look);
    }

    private static IEnumerable<GridPoint> PointsOf(SheetStack stack) =>
        stack.Sheets.SelectMany(sheet => sheet.Cells, (_, cell) => cell.Point).Distinct();

    private static Figure AlongCut(SheetStack stack, string title, bool isAlongEnergy)
    {
        string HeldIn(Sheet sheet) =>
            isAlongEnergy
                ? Captions.OfM0(sheet.Lattice.M0.Values[0])
                : Captions.OfEnergy(sheet.Lattice.Energy.Values[0]);
        var held = stack.Sheets.Select(HeldIn).Distinct().ToList();
        Curve CurveOf(Sheet sheet)
        {
            var name = Captions.Join(sheet.Name, held.Count > 1 ? HeldIn(sheet) : "", Captions.OfSlice(sheet.Slice));
            var marks = sheet.Cells.Select(cell => ((double)(isAlongEnergy ? cell.Point.Energy : cell.Point.M0), cell));
            return new(stack.Sheets.Length > 1 ? name : "", [.. marks]);
        }

        var extents = stack.Sheets.Select(sheet =>
            sheet.Lattice.Extent(isAlongEnergy ? sheet.Lattice.Energy : sheet.Lattice.M0)
        );
        var across = Scale.Of(
            isAlongEnergy ? Captions.Energy : Captions.M0,
            extents.Min(extent => extent.From),
            extents.Max(extent => extent.To)
        );
        var fullTitle = Captions.Join(title, held.Count == 1 ? held[0] : "");
        return CurveFigure.Of(fullTitle, across, stack.Values, [.. stack.Sheets.Select(CurveOf)], stack.Look);
    }

    /// <summary>Through the trusted values that have an error.</summary>
    private static PowerLaw? FitOf(IEnumerable<(double Logarithm, Cell Cell)> marks) =>
        PowerLaw.Fit(
            from mark in marks
            where mark.Cell is { Value: > 0, Error: > 0, IsDoubtful: false }
            select (Math.Pow(10, mark.Logarithm), mark.Cell.Value ?? 0, mark.Cell.Error ?? 0)
        );
}
