using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Sources;
using HmfCluster.Sweeps.Transitions;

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

    /// <summary>What <c>locate</c> has added and found.</summary>
    public MapSearch Search { get; private init; } = MapSearch.None;

    /// <summary>
    /// The slices of its table: its own, and in their places those that a search along a key has added.
    /// </summary>
    public ImmutableArray<MapResults> TableSlices
    {
        get => field.IsDefault ? Slices : field;
        private init;
    }

    /// <summary>The rows of its table, which include those that a search or a merge brought in.</summary>
    public IEnumerable<MapRow> TableRows => TableSlices.SelectMany(slice => slice.TableRows);

    /// <summary>With the columns that any slice has.</summary>
    public Layout Layout =>
        Map.Method.Layout with
        {
            AfterKeys = Quantity.Union(
                TableSlices
                    .Select(slice => slice.Map.Method)
                    .DistinctBy(method =>
                        (method.Model.FollowsM2, string.Concat(method.AddedColumns.Select(one => one.Name)))
                    )
                    .SelectMany(method => method.Layout.AfterKeys)
            ),
        };

    public int UnfinishedCount => TableRows.Count(row => row.Result is null);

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

    /// <summary>With the points and transitions of its search, if it has one.</summary>
    public MapStack Searched(Known known)
    {
        if (Map.Locate is not { } locate)
            return this;

        var search = MapSearch.Run([.. Slices.Select(slice => slice.Map)], locate, known);
        var added = search.Added.ToLookup(
            one => one.Slice,
            one => one.Row,
            (IEqualityComparer<Map>)ReferenceEqualityComparer.Instance
        );
        MapResults Listed(MapResults slice) => added.Contains(slice.Map) ? slice.Listing(added[slice.Map]) : slice;
        if (!locate.IsAlongKey)
            return new([.. Slices.Select(Listed)]) { Search = search };

        var between = added.Select(rows => Listed(MapResults.Between(rows.Key, Slices[0].NumericsVersion)));
        var inOrder = Variation.Keys.Aggregate(Slices.Concat(between).OrderBy(_ => 0), (sorted, key) =>
            sorted.ThenBy(slice => key.RankOf(slice.Map.ValueOf(key.Name)))
        );
        return this with { Search = search, TableSlices = [.. inOrder] };
    }

    public static Sweep SweepOf(IEnumerable<MapStack> maps) =>
        new([.. maps.SelectMany(map => map.Slices, (_, slice) => slice.Map)]);
}
