using HmfCluster.Core;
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
        select (varied.Key, Of([.. varied], constants));

    private static IEnumerable<GridPoint> PointsOf(List<MapStack> maps) =>
        maps.SelectMany(map => map.Map.BasePoints).Distinct();

    /// <summary>
    /// A map that varies nothing is a level line, unless the key changes the model or the start under it.
    /// </summary>
    private static bool IsConstantBeside(MapStack map, List<MapStack> varied) =>
        map.Variation.IsNone
        && PointsOf(varied).Any(point => map.Slices[0].RowAt(point) is not null)
        && varied.SelectMany(other => other.Slices).All(slice => slice.Map.HasSameSystemAs(map.Map));

    private static Figure Of(List<MapStack> varied, List<MapStack> constants)
    {
        var keys = varied.ConvertAll(map => map.Variation.Keys[0]);
        var axis = new KeyAxis(new(keys[0].Name, keys.SelectMany(key => key.Values)));
        var points = PointsOf(varied).ToList();

        Curve CurveOf(MapStack map, GridPoint point)
        {
            var isConstant = map.Variation.IsNone;
            var marks =
                from slice in map.Slices
                let position = isConstant ? (axis.Scale.From + axis.Scale.To) / 2 : axis.PositionOf(slice.Map)
                let result = slice.RowAt(point)?.Result
                orderby position
                select (position, new Cell(point, result?.MQss, result, result?.Error));
            return new(Captions.Join(map.Name, points.Count > 1 ? Captions.Of(point) : ""), [.. marks])
            {
                IsConstant = isConstant,
            };
        }

        var curves =
            from point in points
            from map in varied.Concat(constants)
            where map.Slices[0].RowAt(point) is not null
            select CurveOf(map, point);

        var all = curves.ToList();
        var shown = Spread.AtMost(CurveFigure.MostCurves, all);
        var title = Captions.Join(
            points.Count == 1 ? Captions.Of(points[0]) : "",
            Captions.Share(shown.Count, all.Count)
        );
        return CurveFigure.Of(title, axis.Scale, Captions.MQss, ValueRange.Any, shown);
    }
}
