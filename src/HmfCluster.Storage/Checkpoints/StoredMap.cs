using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>A map of a sweep file with its methods as data, so that it keeps the numerics that it ran on.</summary>
internal sealed record StoredMap(
    string Name,
    ImmutableArray<StoredDefinition> Slices,
    Variation Variation,
    Axis M0,
    Axis Energy,
    int Refine
)
{
    /// <summary>
    /// The refined grids of the maps that were merged into it. Its table has their solved points too.
    /// </summary>
    public ImmutableArray<Lattice> MergedLattices { get; init; } = [];

    public Locate? Locate { get; init; }

    /// <summary>The texts that key its results.</summary>
    public IEnumerable<string> ResultKeys => Slices.SelectMany(slice => slice.ResultKeys);

    public Lattice Lattice => new(M0, Energy, Refine);

    public static bool AreSameSweep(ImmutableArray<StoredMap> first, ImmutableArray<StoredMap> second) =>
        first.Length == second.Length && first.All(map => second.Any(map.IsSameAs));

    public static StoredMap FromSlices(ImmutableArray<Map> slices)
    {
        var map = slices[0];
        return new(
            map.Name,
            [.. slices.Select(slice => StoredDefinition.FromMethod(slice.Method))],
            map.Variation,
            map.M0,
            map.Energy,
            map.Refine
        )
        {
            Locate = map.Locate,
        };
    }

    public bool HasSameMethods(StoredMap other) =>
        Slices.Select(slice => slice.Text).SequenceEqual(other.Slices.Select(slice => slice.Text))
        && Variation.ColumnNames.SequenceEqual(other.Variation.ColumnNames);

    /// <summary>Whether another map of the same runs has every point that this one has.</summary>
    public bool IsWithin(StoredMap other)
    {
        // Which points are added to the base grid depends on all of it, and on the threshold.
        if (Refine > 0 || Locate is not null)
            return other.Refine >= Refine
                && (Locate is null || Locate == other.Locate)
                && HasSameMethods(other)
                && Lattice.IsSameAs(new(other.M0, other.Energy, Refine));
        return !M0.Values.Except(other.M0.Values).Any() && !Energy.Values.Except(other.Energy.Values).Any();
    }

    /// <summary>Whether both give the same files.</summary>
    public bool IsSameAs(StoredMap other) =>
        Name == other.Name && HasSameMethods(other) && Lattice.IsSameAs(other.Lattice) && Locate == other.Locate;
}

/// <summary>A method's definition, and its text exactly as stored.</summary>
internal sealed record StoredDefinition(string Text, MethodDefinition Parsed)
{
    /// <summary>The texts that key its results: see <see cref="MethodDefinition.Members"/>.</summary>
    public IEnumerable<string> ResultKeys =>
        Parsed.Members().Select(member => ReferenceEquals(member, Parsed) ? Text : member.ToJson());

    /// <summary>Whether at most their numerics differ.</summary>
    public bool HasSameSettingsAs(StoredDefinition other) =>
        (Parsed with { NumericsVersion = other.Parsed.NumericsVersion, Components = other.Parsed.Components }).ToJson()
        == other.Parsed.ToJson();

    public static StoredDefinition FromMethod(Core.Method method) =>
        new(method.Definition, MethodDefinition.FromMethod(method));
}
