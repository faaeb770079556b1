using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// The methods that a sweep runs now, by their keys. An ensemble is here as its realisations. A method joins when a
/// source first wants it, and is forgotten when the last such source is done.
/// </summary>
internal sealed record Roster(ImmutableDictionary<string, Roster.Entry> Entries)
{
    public static Roster Empty { get; } = new([]);

    public Entry this[string key] => Entries[key];

    public Entry? Find(string key) => Entries.GetValueOrDefault(key);

    /// <param name="method">One that is no ensemble.</param>
    /// <param name="source">Wants it.</param>
    /// <param name="keepsResults">Whether that source reads them.</param>
    /// <param name="stored">All its results, if they are at hand.</param>
    public Roster Join(
        Method method,
        int source,
        bool keepsResults,
        IReadOnlyDictionary<GridPoint, PointResult>? stored
    )
    {
        var entry = Find(method.Key) ?? new(method, []);
        if (keepsResults && entry.Results is null)
            entry = entry with { Results = stored?.ToImmutableDictionary() ?? [], HasAllResults = stored is not null };
        return new(Entries.SetItem(method.Key, entry with { Sources = entry.Sources.Add(source) }));
    }

    public Roster Leave(string key, int source)
    {
        var others = this[key].Sources.Remove(source);
        return new(others.IsEmpty ? Entries.Remove(key) : Entries.SetItem(key, this[key] with { Sources = others }));
    }

    public Roster Remember(string key, ImmutableArray<SolvedPoint> solved)
    {
        if (this[key].Results is not { } results)
            return this;
        var news = solved.Select(one => KeyValuePair.Create(one.Point, one.Result));
        return new(Entries.SetItem(key, this[key] with { Results = results.SetItems(news) }));
    }

    /// <summary>
    /// Realisations of one ensemble cost alike, so they are timed together: under their first source.
    /// </summary>
    public int CostGroupOf(string key) => this[key].Sources.Min;

    /// <summary>A method, and the sources that need it.</summary>
    public sealed record Entry(Method Method, ImmutableSortedSet<int> Sources)
    {
        /// <summary>Null unless a source reads them.</summary>
        public ImmutableDictionary<GridPoint, PointResult>? Results { get; init; }

        /// <summary>Whether the checkpoint has no others.</summary>
        public bool HasAllResults { get; init; }
    }
}
