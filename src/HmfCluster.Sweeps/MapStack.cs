using HmfCluster.Core;

namespace HmfCluster.Sweeps;

/// <summary>
/// The results of one map of a sweep file, gathered again: its slices in order, or just one if it varies no key.
/// </summary>
internal sealed record MapStack(ImmutableArray<MapResults> Slices)
{
    /// <summary>The first slice's map. All have its name, kind of method, axes and variation.</summary>
    public Map Map => Slices[0].Map;

    public string Name => Map.Name;

    public Variation Variation => Map.Variation;

    public ImmutableArray<(string Key, Setting Value)> SharedSettings =>
        Variation.SharedSettings([.. Slices.Select(slice => slice.Map)]);

    public IEnumerable<MapRow> Rows => Slices.SelectMany(slice => slice.Rows);

    public int UnfinishedCount => Rows.Count(row => row.Result is null);

    public static Sweep SweepOf(IEnumerable<MapStack> maps) =>
        new([.. maps.SelectMany(map => map.Slices, (_, slice) => slice.Map)]);
}
