using HmfCluster.Core;
using HmfCluster.Core.Methods;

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

    /// <summary>The rows of its table, which include those that a merge brought in.</summary>
    public IEnumerable<MapRow> TableRows => Slices.SelectMany(slice => slice.TableRows);

    /// <summary>With the columns that any slice has.</summary>
    public Layout Layout =>
        Map.Method.Layout with
        {
            AfterKeys = Quantity.Union(
                Slices
                    .Select(slice => slice.Map.Method)
                    .DistinctBy(method =>
                        (method.Model.FollowsM2, string.Concat(method.AddedColumns.Select(one => one.Name)))
                    )
                    .SelectMany(method => method.Layout.AfterKeys)
            ),
        };

    public int UnfinishedCount => Rows.Count(row => row.Result is null);

    /// <summary>Whether any point has a value of it.</summary>
    public bool Has(Quantity quantity) => Rows.Any(row => quantity.ValueIn(row.Result) is not null);

    /// <summary>The results without those of refinement, by m0, then energy, then slice.</summary>
    public PointResult?[] OnBaseGrid()
    {
        var results = new PointResult?[Map.BaseCount * Slices.Length];
        foreach (var slice in Slices)
        {
            foreach (var (place, row) in slice.Rows.Where(row => row.Halvings == 0).Index())
                results[place * Slices.Length + slice.Map.Slice] = row.Result;
        }

        return results;
    }

    public static Sweep SweepOf(IEnumerable<MapStack> maps) =>
        new([.. maps.SelectMany(map => map.Slices, (_, slice) => slice.Map)]);
}
