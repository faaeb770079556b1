using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Which part of a sweep solves which point. That follows from the point's settings and coordinates, and from which
/// keys its map varies. So jobs that never meet agree on it, and it stays when the sweep grows or the numerics change.
/// </summary>
internal sealed class Deal
{
    // A number times a turn is a place on a circle of 2⁶⁴, and each part has an arc of it. The turns were picked at
    // random, and kept because they spread a range or a plane evenly, for steps from 0.001 to 1. They never change.
    private const ulong TurnOfM0 = 0x15D71252DF3A401D;
    private const ulong TurnOfEnergy = 0xFA8A5FDA36389D4D;
    private const ulong TurnOfFixedKey = 0xD7334AC292DBB9FB;

    // These were searched for digit by digit, to spread every round step from 10⁻⁷ to 10⁷. That takes 128 bits.
    private static readonly ImmutableArray<UInt128> TurnsOfVariedKeys =
    [
        new(0x2894D7B07208629B, 0x7E63F739FD0AE350),
        new(0x24B5EF09060A0529, 0x7C09E815B17C8713),
        new(0x5C635BB51D4E36ED, 0x3DBB33EC07B97BFA),
    ];

    private readonly Dictionary<string, (ulong Place, int Realisation)> ofRuns = [];
    private readonly int count;

    /// <param name="slices">Of every map, in order. A run that several have is dealt as in the first.</param>
    /// <param name="count">How many parts there are.</param>
    public Deal(IEnumerable<(MethodDefinition Definition, Variation Variation)> slices, int count)
    {
        this.count = count;
        foreach (var (definition, variation) in slices)
        {
            var place = PlaceOf(definition, variation);
            foreach (var run in definition.Members())
                ofRuns.TryAdd(run.ToJson(), (place, (int)(run.NumberOf(MethodDefinition.RealisationKey) ?? 0)));
        }
    }

    public Deal(Sweep sweep, int count)
        : this(sweep.Maps.Select(map => (MethodDefinition.FromMethod(map.Method), map.Variation)), count) { }

    /// <summary>Gives the part of each point of a run. Realisations go round the parts in turn.</summary>
    public Func<GridPoint, int> PartsOf(string definition)
    {
        var (ofSettings, realisation) = ofRuns[definition];
        return point =>
        {
            var place = ofSettings + (ulong)Units(point.M0) * TurnOfM0 + (ulong)Units(point.Energy) * TurnOfEnergy;
            var first = (int)Math.BigMul(place, (ulong)count, out _);
            return (first + realisation) % count + 1;
        };
    }

    private static ulong PlaceOf(MethodDefinition definition, Variation variation)
    {
        var lineage = Reuse.LineageOf(definition);
        var settings = lineage.Settings.RemoveAll(setting => IsOfEnsemble(setting.Key));
        var ofWords = settings
            .Where(setting => setting.Value is not Setting.Number)
            .Aggregate(Hash(definition.Name), (sum, setting) => sum + Hash(MethodDefinition.Literal(setting.Value)));

        // Keys in step with an axis, and defaults that follow it, could cancel its turn. So only the axes count.
        var axes = NumericAxes(definition, variation);
        var ofNumbers =
            axes.Count == 0
                ? settings.Select(setting => (ulong)Units(lineage.NumberOf(setting.Key)) * TurnOfFixedKey)
                : axes.Select((key, rank) => PlaceOnAxis(lineage.NumberOf(key), rank));
        return ofNumbers.Aggregate(ofWords, (sum, place) => sum + place);
    }

    /// <summary>Of each varied axis, the first key of numbers that changes the run. They are sorted.</summary>
    private static List<string> NumericAxes(MethodDefinition definition, Variation variation) =>
        [
            .. variation
                .Keys.SelectMany(axis =>
                    axis.Values[0]
                        .With(axis.Name)
                        .Where(one => one.Value.Number is not null)
                        .Select(one => one.Key)
                        .Where(key => !definition.OnlyReads(key) && !IsOfEnsemble(key) && key != Lifetime.UntilKey)
                        .Take(1)
                )
                .Order(StringComparer.Ordinal),
        ];

    private static bool IsOfEnsemble(string key) =>
        key is MethodDefinition.RealisationKey or MethodDefinition.RealisationsKey;

    private static ulong PlaceOnAxis(double? value, int rank) =>
        (ulong)((Units(value) * TurnsOfVariedKeys[rank % TurnsOfVariedKeys.Length]) >> 64);

    private static UInt128 Units(double? value) => Units((decimal)(value ?? 0));

    private static UInt128 Units(decimal value) => unchecked((UInt128)(Int128)(value / GridPoint.Resolution));

    /// <summary>FNV-1a, as the runtime's hash of a string differs from process to process.</summary>
    private static ulong Hash(string text) =>
        text.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);
}
