using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>What a checkpoint gives a sweep that starts on it.</summary>
/// <param name="Known">Results by method definition. Failed points are left out, so that they are tried again.</param>
/// <param name="Changes">One for each map that has slices whose results no longer count as they are.</param>
internal sealed record Resumption(
    IReadOnlyDictionary<string, IReadOnlyDictionary<GridPoint, PointResult>> Known,
    ImmutableArray<MapChange> Changes
)
{
    public static Resumption Fresh { get; } =
        new(new Dictionary<string, IReadOnlyDictionary<GridPoint, PointResult>>(), []);

    /// <summary>What it takes over from other definitions. Those results are among the known ones.</summary>
    public Inheritance Inheritance { get; init; } = Inheritance.None;

    /// <summary>The sweep's, as they are to be stored.</summary>
    public ImmutableArray<StoredMap> Maps { get; init; } = [];

    /// <summary>Whether the last run had the same maps, in any order.</summary>
    public bool IsSameSweep { get; init; }

    /// <summary>
    /// The seconds that a point took in the last run, by the name of each map whose methods are still the same.
    /// </summary>
    public ImmutableDictionary<string, double?> Costs { get; init; } = [];

    public static Resumption Read(Checkpoint checkpoint, Sweep sweep)
    {
        ImmutableArray<StoredMap> asked = [.. sweep.Stacks.Select(StoredMap.FromSlices)];
        var earlier = checkpoint.IsEmpty ? [] : checkpoint.MapsLike(asked);

        // A merged map that goes on unchanged keeps the rows of its inputs.
        ImmutableArray<StoredMap> maps =
        [
            .. asked.Select(map =>
                map with
                {
                    MergedLattices = earlier.FirstOrDefault(map.IsSameAs)?.MergedLattices ?? [],
                }
            ),
        ];
        var known = maps.SelectMany(map => map.ResultKeys.Zip(checkpoint.Results(map)))
            .DistinctBy(stored => stored.First)
            .ToDictionary(stored => stored.First, stored => Reusable(stored.Second));
        var inheritance = Inheritance.Find(checkpoint, sweep, known);
        foreach (var (key, results) in inheritance.Results)
            known[key] = known[key].Concat(results).ToDictionary();

        var changes =
            from before in earlier
            join now in maps.Zip(sweep.Stacks) on before.Name equals now.First.Name
            let change = ChangeOf(before, now.First, now.Second, checkpoint, known)
            where change is not null
            select change;
        var progress = ProgressIn(checkpoint);
        var costs =
            from before in earlier.Zip(progress.SecondsPerPoint ?? [], (map, cost) => (Map: map, Cost: cost))
            from now in maps
            where SharesResults(before.Map, now)
            select (now.Name, before.Cost);
        return new(
            known.ToDictionary(pair => pair.Key, IReadOnlyDictionary<GridPoint, PointResult> (pair) => pair.Value),
            [.. changes]
        )
        {
            Inheritance = inheritance,
            Maps = maps,
            IsSameSweep = StoredMap.AreSameSweep(earlier, maps),

            Costs = costs.DistinctBy(map => map.Name).ToImmutableDictionary(map => map.Name, map => map.Cost),
        };
    }

    /// <summary>Null if the map has only grown or shrunk.</summary>
    private static MapChange? ChangeOf(
        StoredMap before,
        StoredMap now,
        ImmutableArray<Map> slices,
        Checkpoint checkpoint,
        Dictionary<string, Dictionary<GridPoint, PointResult>> known
    )
    {
        var corrected = before
            .Slices.Zip(now.Slices, slices)
            .Where(slice => slice.First.Text != slice.Second.Text && slice.First.HasSameSettingsAs(slice.Second))
            .ToList();
        if (corrected.Count == 0 && SharesResults(before, now))
            return null;

        var outdated = before.ResultKeys.Distinct().Where(key => !known.ContainsKey(key)).ToList();
        var heirs = now.ResultKeys.ToLookup(Inheritance.LineageOf);
        var isKept = outdated
            .SelectMany(key =>
            {
                var ofHeirs = heirs[Inheritance.LineageOf(key)].Select(heir => known[heir]).ToList();
                return Reusable(checkpoint.Results(key))
                    .Keys.Select(point => ofHeirs.Exists(results => results.ContainsKey(point)));
            })
            .CountBy(kept => kept)
            .ToDictionary();
        var reasons = corrected.SelectMany(slice => Reasons(slice.Third.Method, slice.First.Parsed)).Distinct();
        return new(
            now.Name,
            MapChange.Between(before, now),
            Kept: isKept.GetValueOrDefault(true),
            Lost: isKept.GetValueOrDefault(false),
            Why: corrected.Count > 0 ? string.Join("; and ", reasons) : null
        );
    }

    private static IEnumerable<string> Reasons(Method method, MethodDefinition stored) =>
        method.CorrectionsSince(stored.NumericsVersion) is [_, ..] corrections
            ? corrections.Select(correction => correction.Why)
            : [$"{method.Name} gave other numbers, as the changelog tells"];

    /// <summary>
    /// As a longer list of values or a larger ensemble does. Any two ensembles that share one share their first.
    /// </summary>
    private static bool SharesResults(StoredMap before, StoredMap now)
    {
        static IEnumerable<string> FirstKeys(StoredMap map) => map.Slices.Select(slice => slice.ResultKeys.First());
        return FirstKeys(before).Intersect(FirstKeys(now)).Any();
    }

    /// <summary>
    /// It only refines the log, so a row of progress that cannot be read must not keep a sweep from resuming.
    /// </summary>
    private static Progress ProgressIn(Checkpoint checkpoint)
    {
        try
        {
            return checkpoint.IsEmpty ? Progress.None : checkpoint.Progress.Progress;
        }
        catch (InputException)
        {
            return Progress.None;
        }
    }

    private static Dictionary<GridPoint, PointResult> Reusable(Dictionary<GridPoint, PointResult> results)
    {
        foreach (var (point, _) in results.Where(pair => pair.Value.Status == PointStatus.Failed))
            results.Remove(point);
        return results;
    }
}
