using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Figures;

/// <summary>m_qss against one key, for several maps of a few points each.</summary>
internal static class OverlayFigure
{
    /// <summary>A larger map has the report's chart, and its comparisons.</summary>
    private const int MostPoints = 4;

    /// <summary>A figure for each key that has something of two maps to show.</summary>
    public static IEnumerable<(string Key, Figure Figure)> For(ImmutableArray<MapStack> maps) =>
        from map in maps
        where map.Variation.Keys.Length == 1 && map.Map.BaseCount <= MostPoints
        group map by map.Variation.Keys[0].Name into varied
        let constants = maps.Where(map => IsConstantBeside(map, [.. varied])).ToList()
        where varied.Count() + constants.Count > 1
        select (varied.Key, Draw([.. varied], constants));

    private static IEnumerable<GridPoint> PointsOf(List<MapStack> maps) =>
        maps.SelectMany(map => map.Map.BasePoints).Distinct();

    /// <summary>
    /// A map that varies nothing is a horizontal line, unless the key changes the model or the start under it.
    /// </summary>
    private static bool IsConstantBeside(MapStack map, List<MapStack> varied) =>
        map.Variation.IsNone
        && PointsOf(varied).Any(point => map.Slices[0].RowAt(point) is not null)
        && varied.SelectMany(other => other.Slices).All(slice => slice.Map.HasSameSystemAs(map.Map));

    /// <summary>An ensemble's m_qss is a mean of |m|, so with one among the maps all show m_net.</summary>
    private static Figure Draw(List<MapStack> varied, List<MapStack> constants)
    {
        List<MapStack> maps = [.. varied, .. constants];
        var takesNet =
            maps.Exists(map => map.Map.Method.Kind == NBodySolver.Kind)
            && maps.TrueForAll(map => map.Has(StateColumns.MNetQuantity));
        var stack = SheetStack.Showing(maps, takesNet ? StateColumns.MNetQuantity : Quantity.MQss);
        var points = PointsOf(varied).ToList();
        var cuts =
            from sheet in stack.Sheets
            from point in points
            let cut = sheet.Cut(point.M0, point.Energy)
            where cut.Cells.Any()
            select cut;
        var axis = new Dimension.OfKey(stack.Keys.Single());
        return Chart.Showing(stack with { Sheets = [.. cuts] }, axis).Draw(Look.Screen);
    }
}
