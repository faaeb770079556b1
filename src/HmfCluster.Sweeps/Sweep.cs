using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Sweeps;

/// <summary>
/// What a sweep file asks for. A map that varies keys is here as its slices, which follow each other and share its
/// name.
/// </summary>
internal sealed record Sweep(ImmutableArray<Map> Maps)
{
    /// <summary>What was changed in reading its file, for the log.</summary>
    public ImmutableArray<string> Remarks { get; init; } = [];

    /// <summary>When its file was last changed. Null if it has none.</summary>
    public DateTimeOffset? Edited { get; init; }

    /// <summary>The slices of each map of the sweep file.</summary>
    public IEnumerable<ImmutableArray<Map>> Stacks =>
        Maps.GroupBy(map => map.Name, (_, slices) => slices.ToImmutableArray());

    /// <summary>One for each map of the sweep file.</summary>
    public IEnumerable<Map> FirstSlices => Maps.Where(map => map.Slice == 0);
}

/// <summary>
/// One phase diagram: a method on a grid, whose spacing is halved <paramref name="Refine"/> times at the phase
/// boundary.
/// </summary>
internal sealed record Map(string Name, Method Method, Axis M0, Axis Energy, int Refine = 0)
{
    public const int MaxRefine = 6;

    public Variation Variation { get; init; } = Variation.None;

    /// <summary>Which of the variation's slices this is, from 0.</summary>
    public int Slice { get; init; }

    /// <summary>Null unless it searches for transitions.</summary>
    public Locate? Locate { get; init; }

    /// <summary>The refined grids of the maps that were merged into this one.</summary>
    public ImmutableArray<Lattice> MergedLattices { get; init; } = [];

    /// <summary>The value of each varied key in this slice.</summary>
    public ImmutableArray<(string Key, VariedValue Value)> Varied => Variation.ValuesAt(Slice);

    public long BaseCount => (long)M0.Count * Energy.Count;

    /// <summary>The grid before refinement, by m0 and then energy, unphysical points included.</summary>
    public IEnumerable<GridPoint> BasePoints =>
        M0.Values.SelectMany(_ => Energy.Values, (m0, energy) => new GridPoint(m0, energy));

    public Model Model => Method.Model;

    public bool HasPhaseBoundary => Model.HasPhaseBoundary;

    /// <summary>This slice's value of one of the varied keys.</summary>
    public VariedValue ValueOf(string key) => Variation.ColumnsAt(Slice).First(varied => varied.Key == key).Value;

    public bool IsPhysical(GridPoint point) => Method.IsPhysical(point);

    /// <summary>
    /// Whether both have one field and one start. A theory that knows no shapes stands for any, and one that ignores
    /// the start for any tilt too.
    /// </summary>
    public bool HasSameSystemAs(Map other)
    {
        var shapes = SettingsOf(FamilyKeys.ShapeKeys);
        var otherShapes = other.SettingsOf(FamilyKeys.ShapeKeys);
        var sameShapes = shapes == "" || otherShapes == "" || shapes == otherShapes;
        var sameTilt = SettingsOf([FamilyKeys.Covariance]) == other.SettingsOf([FamilyKeys.Covariance]);
        var ignoresStart = Method.Kind.IgnoresStart || other.Method.Kind.IgnoresStart;
        if (Method.TakesM0 != other.Method.TakesM0)
            return false;
        return Model.HasSameForcesAs(other.Model) && (ignoresStart || (sameShapes && sameTilt));
    }

    /// <summary>Null while unfinished.</summary>
    public PointResult? ResultAt(GridPoint point, IReadOnlyDictionary<GridPoint, PointResult> known)
    {
        if (!IsPhysical(point))
            return PointResult.Unphysical;
        return known.TryGetValue(point, out var stored) ? Method.Read(point, stored) : null;
    }

    /// <summary>As text. A key at 0 counts as not given.</summary>
    private string SettingsOf(ImmutableArray<string> keys) =>
        string.Concat(
            from setting in Method.Settings
            where keys.Contains(setting.Key) && setting.Value is not Setting.Number { Value: 0 }
            select MethodDefinition.Literal([setting])
        );
}
