using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>A point of a slice. The slice may lie between those of its map.</summary>
internal sealed record Site(Map Slice, GridPoint Point);

/// <summary>One line of a map's base grid, along the direction that it searches.</summary>
/// <param name="Knots">The places of its base points, ascending.</param>
/// <param name="At">Gives the site at any place. Null if the keys there make no valid method.</param>
/// <param name="Round">Gives the nearest place that it can have.</param>
internal sealed record GridLine(ImmutableArray<decimal> Knots, Func<decimal, Site?> At, Func<decimal, decimal> Round)
{
    /// <summary>In the order of the map's table.</summary>
    public static IEnumerable<GridLine> AllOf(ImmutableArray<Map> slices, Locate locate)
    {
        static GridLine Along(Axis axis, Func<decimal, Site> at) =>
            new(axis.Values, at, x => decimal.Round(x, GridPoint.MaxDecimals));

        var alongEnergy =
            from slice in slices
            from m0 in slice.M0.Values
            select Along(slice.Energy, x => new(slice, new(m0, x)));
        var alongM0 =
            from slice in slices
            from energy in slice.Energy.Values
            select Along(slice.M0, x => new(slice, new(x, energy)));
        return locate.Along switch
        {
            Locate.Energy => alongEnergy,
            Locate.M0 => alongM0,
            _ => AlongKey(slices, locate.Along),
        };
    }

    private static IEnumerable<GridLine> AlongKey(ImmutableArray<Map> slices, string key)
    {
        var variation = slices[0].Variation;
        var axis = variation.AxisOf(key);
        string OtherValues(Map slice) =>
            string.Join(' ', slice.Varied.RemoveAt(axis).Select(varied => varied.Value.Literal));

        var lines =
            from row in slices.GroupBy(OtherValues)
            let between = new SlicesBetween([.. row], axis, key)
            from point in slices[0].BasePoints
            select new GridLine(
                between.Knots,
                x => between.At(x) is { } slice ? new(slice, point) : null,
                between.Round
            );
        return lines;
    }

    /// <summary>The slices that differ only along one axis, and those between them. Each is built once.</summary>
    private sealed class SlicesBetween
    {
        private const int KeptDigits = 12;

        private readonly Dictionary<decimal, Map?> built = [];
        private readonly Dictionary<string, int> multiples;
        private readonly int axis;
        private readonly string key;

        public SlicesBetween(ImmutableArray<Map> slices, int axis, string key)
        {
            this.axis = axis;
            this.key = key;
            foreach (var slice in slices)
                built[NumberOf(slice, key)] = slice;
            Knots = [.. built.Keys.Order()];
            multiples = slices[0]
                .Method.Kind.KeysWith([])
                .Where(one => one.Type == KeyType.Whole)
                .ToDictionary(one => one.Name, one => one.MultipleOf);
        }

        public ImmutableArray<decimal> Knots { get; }

        public decimal Round(decimal x) => Rounded(key, x);

        public Map? At(decimal x) => built.TryGetValue(x, out var slice) ? slice : built[x] = Interpolated(x);

        private static decimal NumberOf(Map slice, string key) =>
            decimal.Parse(slice.ValueOf(key).Literal, NumberStyles.Float, CultureInfo.InvariantCulture);

        private decimal Rounded(string name, decimal value) =>
            multiples.TryGetValue(name, out var whole)
                ? whole * decimal.Round(value / whole)
                : (decimal)Digits.Round((double)value, KeptDigits);

        private Map? Interpolated(decimal x)
        {
            var above = ~Knots.BinarySearch(x);
            var low = built[Knots[above - 1]]!;
            var high = built[Knots[above]]!;
            var share = (x - Knots[above - 1]) / (Knots[above] - Knots[above - 1]);
            VariedValue ValueOf(string name)
            {
                var value = Rounded(name, NumberOf(low, name) + share * (NumberOf(high, name) - NumberOf(low, name)));
                return VariedValue.FromSetting(double.Parse(GridPoint.Format(value), CultureInfo.InvariantCulture));
            }

            var (leader, inStep) = low.Varied[axis];
            var own = ValueOf(leader) with
            {
                Followers = [.. inStep.Followers.Select(one => (one.Key, ValueOf(one.Key)))],
            };
            var variation = low.Variation with
            {
                Keys = [.. low.Varied.SetItem(axis, (leader, own)).Select(one => new VariedKey(one.Key, [one.Value]))],
            };
            return low.Method.WithKeys(variation.SettingsAt(slice: 0)) is { } method
                ? low with
                {
                    Method = method,
                    Variation = variation,
                    Slice = 0,
                }
                : null;
        }
    }
}
