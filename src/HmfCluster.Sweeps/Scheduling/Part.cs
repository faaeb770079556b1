using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// One of several shares of a sweep's base grids, counted from 1. A point's part follows from its own settings and
/// coordinates. So jobs that never meet agree on it, and it stays when the sweep grows or the numerics change.
/// </summary>
internal sealed record Part(int Number, int Count)
{
    public const int MostParts = 10_000;

    // A number times one of these is a place on a circle of 2⁶⁴. They were picked at random, and kept because they
    // spread the values of a range or a plane evenly, for the usual steps from 0.001 to 1. They must never change.
    private const ulong TurnOfM0 = 0x15D71252DF3A401D;
    private const ulong TurnOfEnergy = 0xFA8A5FDA36389D4D;
    private const ulong TurnOfKey = 0xD7334AC292DBB9FB;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");

    /// <summary>
    /// Gives the number of each point's part, out of so many. Realisations go round the parts in turn.
    /// </summary>
    public static Func<GridPoint, int> DealOf(MethodDefinition definition, int count)
    {
        var realisation = (int)(definition.NumberOf(MethodDefinition.RealisationKey) ?? 0);
        var ofSettings = Reuse
            .LineageOf(definition)
            .Settings.Where(setting => setting.Key != MethodDefinition.RealisationKey)
            .Aggregate(Hash(definition.Name), (sum, setting) => sum + PlaceOf(setting.Value));
        return point =>
        {
            var place = ofSettings + Units(point.M0) * TurnOfM0 + Units(point.Energy) * TurnOfEnergy;
            var first = (int)Math.BigMul(place, (ulong)count, out _);
            return (first + realisation) % count + 1;
        };
    }

    /// <summary>Tells which points of a method are this part's.</summary>
    public Predicate<GridPoint> ShareOf(Method method)
    {
        var deal = DealOf(MethodDefinition.Of(method), Count);
        return point => deal(point) == Number;
    }

    private static ulong PlaceOf(Setting setting) =>
        setting is Setting.Number number
            ? Units((decimal)number.Value) * TurnOfKey
            : Hash(MethodDefinition.Literal(setting));

    private static ulong Units(decimal value) => unchecked((ulong)(Int128)(value / GridPoint.Resolution));

    /// <summary>FNV-1a, as the runtime's hash of a string differs from process to process.</summary>
    private static ulong Hash(string text) =>
        text.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);
}
