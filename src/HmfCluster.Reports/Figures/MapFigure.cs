using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Figures;

/// <summary>The figures that a sweep draws of a map by itself.</summary>
internal static class MapFigure
{
    /// <summary>
    /// By file name: that of m_qss, and where any point has them, those of the method's own quantities, of a
    /// simulation's state, and of what its keys add.
    /// </summary>
    public static IEnumerable<(string Name, Figure Figure)> AllOf(MapStack map, Look look)
    {
        var kind = map.Map.Method.Kind;
        var hasRichStates = kind.Role == MethodRole.Simulation || map.Slices.Any(slice => slice.Map.Model.FollowsM2);
        var state = map.Layout.AfterKeys.Where(column => column.Name == StateColumns.State && hasRichStates);
        var added = map.Slices.SelectMany(slice => slice.Map.Method.AddedColumns).DistinctBy(column => column.Name);
        var others = kind.Quantities.Concat(state).Concat(added);
        yield return (map.Name, Draw(map, Quantity.MQss, look));
        foreach (var quantity in others.Where(map.Has))
            yield return (map.Name + MapName.Joint + quantity.Name, Draw(map, quantity, look));
    }

    public static Figure Draw(MapStack map, Quantity quantity, Look? look = null) =>
        Draw(SheetStack.Showing(map, quantity), look);

    public static Figure Draw(SheetStack stack, Look? look = null) =>
        Chart.Showing(stack, Look.Screen).Draw(look ?? Look.Screen);
}
