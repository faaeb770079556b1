using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Reports.Views;

/// <summary>The points that a chart draws, for a user who would rather draw them in another program.</summary>
internal static class ChartTable
{
    /// <summary>
    /// Those within the ranges of its axes. A difference is listed under the map that varies more keys.
    /// </summary>
    public static Dataset FromChart(Chart chart, Look look)
    {
        static bool IsInside(double? value, AxisLook axis) => !(value < axis.Range?.Low || value > axis.Range?.High);

        var rows = chart
            .Layers.SelectMany(chart.CellsOf)
            .Select(one => (one.Sheet.Slice, one.Cell))
            .Where(row => IsInside(chart.X.ValueAt(row.Slice, row.Cell.Point), look.X))
            .Where(row => IsInside(chart.Y?.ValueAt(row.Slice, row.Cell.Point), look.Y))
            .ToList();
        var cells = rows.ConvertAll(row => row.Cell);
        var keys =
            from key in rows.SelectMany(row => row.Slice.Variation.KeyNames).Distinct()
            let values = rows.Select(row => row.Slice.Varied.FirstOrDefault(varied => varied.Key == key).Value)
            select Variable.ForKey(key, values);
        return new(
            Axes: [],
            [
                new Variable.Texts("map", rows.Select(row => row.Slice.Name)),
                new Variable.Coordinates("m0", rows.Select(row => row.Slice.Method.Shown(row.Cell.Point).M0)),
                new Variable.Coordinates("energy", cells.Select(cell => cell.Point.Energy)),
                new Variable.Numbers("value", cells.Select(cell => cell.Value)) { Words = chart.Values.Words },
                new Variable.Numbers("error", cells.Select(cell => cell.Error)),
                new Variable.Codes("status", cells.Select(cell => Dataset.StatusCode(cell.Verdict)), Dataset.Statuses),
                .. keys,
            ],
            Attributes: []
        );
    }
}
