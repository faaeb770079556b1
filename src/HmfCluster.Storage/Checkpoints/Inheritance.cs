using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// The work under other definitions that a sweep can take over: results that a correction did not touch or can mend,
/// and realisations that were followed for another time.
/// </summary>
/// <param name="Results">By today's definition, for the points that it does not have itself.</param>
/// <param name="Saves">Those of one method that serve another.</param>
internal sealed record Inheritance(
    ImmutableDictionary<string, Dictionary<GridPoint, PointResult>> Results,
    ImmutableArray<SaveTransfer> Saves
)
{
    public static Inheritance None { get; } = new([], []);

    /// <param name="checkpoint">All that is stored.</param>
    /// <param name="sweep">The one that is about to run.</param>
    /// <param name="own">The results under each definition that the sweep runs.</param>
    public static Inheritance Find(
        Checkpoint checkpoint,
        Sweep sweep,
        IReadOnlyDictionary<string, Dictionary<GridPoint, PointResult>> own
    )
    {
        var sources = Sources(checkpoint, sweep, own.Keys).DistinctBy(source => (source.From, source.To)).ToList();
        var results = sources.GroupBy(
            source => source.To,
            (to, ofHeir) =>
                KeyValuePair.Create(
                    to,
                    ofHeir
                        .SelectMany(source => Reused(checkpoint.Results(source.From), source.Reuse, own[to]))
                        .DistinctBy(row => row.Key)
                        .ToDictionary()
                )
        );
        var saves =
            from source in sources
            where source.Reuse.ShareOfSave is not null && !own.ContainsKey(source.From)
            select new SaveTransfer(
                MethodDefinition.KeyOf(source.From),
                MethodDefinition.KeyOf(source.To),
                source.Reuse.ShareOfSave ?? 1
            );
        return new(results.Where(heir => heir.Value.Count > 0).ToImmutableDictionary(), [.. saves]);
    }

    /// <summary>Equal for the texts of definitions that may share work.</summary>
    public static string LineageOf(string definition) =>
        MethodDefinition.FromJson(definition) is { } parsed ? Lineage(parsed) : definition;

    private static IEnumerable<(string From, string To, Reuse Reuse)> Sources(
        Checkpoint checkpoint,
        Sweep sweep,
        IEnumerable<string> running
    )
    {
        // A sweep that only goes on has nothing to inherit, unless one of its slices can serve another.
        var stored = checkpoint.Definitions.ToList();
        var hasOthers = stored.Except(running).Except(sweep.Maps.Select(map => map.Method.Definition)).Any();
        if (!hasOthers && !sweep.Maps.Any(map => Reuse.IsFollowed(map.Method)))
            return [];

        var heirs = sweep
            .Maps.SelectMany(map => map.Method.Members())
            .ToLookup(method => Lineage(MethodDefinition.FromMethod(method)));

        // A realisation that has only a save is known by its ensemble alone.
        var members = stored
            .Select(MethodDefinition.FromJson)
            .OfType<MethodDefinition>()
            .SelectMany(one => one.Realisations());
        var sources =
            from member in members
            from heir in heirs[Lineage(member)]
            let text = member.ToJson()
            let reuse = text == heir.Definition ? null : Reuse.Between(member, heir)
            where reuse is not null
            select (text, heir.Definition, reuse);
        return sources;
    }

    private static string Lineage(MethodDefinition definition) => Reuse.LineageOf(definition).ToJson();

    private static IEnumerable<KeyValuePair<GridPoint, PointResult>> Reused(
        Dictionary<GridPoint, PointResult> stored,
        Reuse reuse,
        Dictionary<GridPoint, PointResult> own
    ) =>
        from row in stored
        where row.Value.Status != PointStatus.Failed && !own.ContainsKey(row.Key)
        let result = reuse.ConvertResult(row.Key, row.Value)
        where result is not null
        select KeyValuePair.Create(row.Key, result);
}
