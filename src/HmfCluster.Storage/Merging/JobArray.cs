using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Merging;

/// <summary>What a merge makes of inputs that are parts of a sweep.</summary>
internal static class JobArray
{
    private const int MostPartsNamed = 20;

    /// <summary>
    /// The maps to join. Parts stand for a run of their sweep, so an earlier form of that sweep gives way, both in the
    /// output folder and in a part that was not run again.
    /// </summary>
    /// <param name="present">The maps that the output folder has.</param>
    /// <param name="inputs">In the user's order.</param>
    /// <param name="warn">Hears of each part that is out of date.</param>
    public static IEnumerable<StoredMap> MapsToJoin(
        ImmutableArray<StoredMap> present,
        List<MergeInput> inputs,
        Action<string> warn
    )
    {
        if (inputs.Exists(input => input.Part is null))
            return present.Concat(inputs.SelectMany(input => input.Maps));

        var newest = Newest(inputs);
        var isOneArray = inputs.TrueForAll(input => input.Part!.Count == newest.Part!.Count) && !Repeats(inputs).Any();
        var outdated = inputs.FindAll(input =>
            isOneArray && input.SharesNameWith(newest.Maps) && !StoredMap.AreSameSweep(input.Maps, newest.Maps)
        );
        foreach (var input in outdated)
        {
            warn(
                $"Part {input.Part} in {input.Folder} ran an earlier form of the sweep in {newest.Folder} "
                    + $"({Difference(input.Maps, newest.Maps)}). The newer form counts; run that part again"
            );
        }

        var current = inputs.Except(outdated).SelectMany(input => input.Maps).ToList();
        var others = present.ExceptBy(
            current.Select(map => map.Name),
            map => map.Name,
            StringComparer.OrdinalIgnoreCase
        );

        // A map that these parts never ran came from another sweep, and stays.
        var isRemoved = others.ToLookup(map => inputs.Exists(input => input.Definitions.Contains(map.Slices[0].Text)));
        foreach (var map in isRemoved[true])
            warn($"Map {map.Name} is no longer in the parts' sweep, so it leaves the merged one; its results are kept");
        return current.Concat(isRemoved[false]);
    }

    /// <summary>Names each part that is given twice, and each that still has points to solve.</summary>
    public static IEnumerable<string> Complaints(
        List<MergeInput> inputs,
        Func<string, Dictionary<GridPoint, PointResult>> resultsOf,
        Func<StoredMap, MapStack> rowsOf
    )
    {
        foreach (var same in Repeats(inputs).Where(same => same.All(one => one.SharesNameWith(same.First().Maps))))
        {
            var folders = string.Join(", ", same.Select(one => one.Folder));
            yield return $"Part {same.Key} is given more than once: {folders}";
        }

        var arrays = inputs
            .Where(input => input.Part is not null)
            .GroupBy(input => (input.Part!.Count, input.Maps[0].Name));
        foreach (var array in arrays)
        {
            var count = array.Key.Count;
            var maps = Newest(array).Maps;
            var deal = new Deal(
                maps.SelectMany(map => map.Slices, (map, slice) => (slice.Parsed, map.Variation)),
                count
            );
            var unfinished = maps.SelectMany(map => PartsWithWorkLeft(map, rowsOf(map), deal, resultsOf))
                .Distinct()
                .Order()
                .Select(number => new Part(number, count))
                .ToList();
            var missing = unfinished.Except(array.Select(input => input.Part!)).ToList();
            if (missing.Count > 0)
                yield return $"Missing from the merge: part {Listed(missing)}";

            // A part that ran an earlier form has been named already.
            var current = array.Where(input => StoredMap.AreSameSweep(input.Maps, maps)).Select(input => input.Part!);
            if (unfinished.Intersect(current).ToList() is [_, ..] stopped)
                yield return $"Not finished: part {Listed(stopped)}, which was stopped or had another share of the "
                    + "points then; run it again";
        }
    }

    /// <summary>
    /// A slow part of an old sweep file may finish last, so the time of the file decides. Without that, the larger
    /// sweep counts, as sweeps mostly grow.
    /// </summary>
    private static MergeInput Newest(IEnumerable<MergeInput> inputs) =>
        inputs.MaxBy(input => (input.SweepEdited, input.PointCount, input.Written))!;

    private static string Listed(List<Part> parts) =>
        string.Join(", ", parts.Take(MostPartsNamed))
        + (parts.Count > MostPartsNamed ? $" and {parts.Count - MostPartsNamed} more" : "");

    private static IEnumerable<IGrouping<Part?, MergeInput>> Repeats(List<MergeInput> inputs) =>
        inputs.GroupBy(input => input.Part).Where(same => same.Key is not null && same.Count() > 1);

    private static IEnumerable<int> PartsWithWorkLeft(
        StoredMap map,
        MapStack stack,
        Deal deal,
        Func<string, Dictionary<GridPoint, PointResult>> resultsOf
    ) =>
        from slice in map.Slices.Zip(stack.Slices)
        let unfinished = slice.Second.Rows.Where(row => row.Halvings == 0 && row.Result is null).ToList()
        where unfinished.Count > 0
        from run in slice.First.ResultKeys
        let results = resultsOf(run)
        let partOf = deal.PartsOf(run)
        from row in unfinished
        where !results.ContainsKey(row.Point)
        select partOf(row.Point);

    private static string Difference(ImmutableArray<StoredMap> before, ImmutableArray<StoredMap> now) =>
        before
            .Join(
                now,
                map => map.Name,
                map => map.Name,
                (old, map) => old.HasSameMethods(map) ? null : MapChange.Between(old, map)
            )
            .OfType<string>()
            .FirstOrDefault("its grid or its list of maps differs");
}
