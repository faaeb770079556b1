using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Figures;

/// <summary>What an axis of a chart can stand for: m0, the energy, or a varied key.</summary>
/// <param name="Name">As <c>--x</c> takes it.</param>
/// <param name="Label">As a figure shows it.</param>
internal abstract record Dimension(string Name, string Label)
{
    public static OfGrid M0 { get; } = new("m0", Captions.M0, IsEnergy: false, _ => 0);

    public static OfGrid Energy { get; } = new("energy", Captions.Energy, IsEnergy: true, _ => 0);

    /// <summary>The energy as the literature counts it.</summary>
    public static OfGrid U { get; } = new("u", "$U$", IsEnergy: true, slice => slice.Model.EnergyOffset);

    /// <summary>If its values are places in a list, their words.</summary>
    public virtual ImmutableArray<string> Words => [];

    /// <summary>Null for a map that does not vary this key.</summary>
    public abstract double? ValueAt(Map slice, double m0, double energy);

    public double? ValueAt(Map slice, GridPoint point) => ValueAt(slice, (double)point.M0, (double)point.Energy);

    /// <summary>The values that a sheet has along it before refinement.</summary>
    public abstract IEnumerable<double> KnotsOf(Sheet sheet);

    /// <summary>The outer edges of a sheet's cells.</summary>
    public abstract (double From, double To) ExtentOf(Sheet sheet);

    /// <summary>Gives the edges of each of a sheet's cells, which lie midway to its neighbours.</summary>
    public abstract Func<Area, (double From, double To)> EdgesIn(Sheet sheet);

    /// <summary>Whether a sheet's values along it call for a logarithmic axis.</summary>
    public abstract bool GrowsByFactorsIn(Sheet sheet);

    /// <summary>For curves with these values along it.</summary>
    public Scale ScaleOf(IReadOnlyCollection<double> values, bool isLogarithmic, AxisLook look)
    {
        if (!Words.IsEmpty)
            return ScaleOfWords(look);
        look.RequireRoomFor(Name, values);
        var margin = this is OfGrid ? 0.025 : 0.06;
        var usual = isLogarithmic ? Scale.Logarithmic(Label, values) : Scale.Around(Label, values, margin: margin);
        return look.Shape(usual, values);
    }

    public Scale ScaleOfWords(AxisLook look)
    {
        const int MostWords = 6;
        var scale = Scale.OfWords(look.Label ?? Label, Words);
        return scale with { Ticks = [.. Spread.AtMost(MostWords, scale.Ticks)] };
    }

    /// <summary>One of a map's own axes, moved by an offset.</summary>
    public sealed record OfGrid(string Name, string Label, bool IsEnergy, Func<Map, double> Offset)
        : Dimension(Name, Label)
    {
        public override double? ValueAt(Map slice, double m0, double energy) =>
            (IsEnergy ? energy : m0) + Offset(slice);

        public override IEnumerable<double> KnotsOf(Sheet sheet) =>
            AxisOf(sheet).Values.Select(value => (double)value + Offset(sheet.Slice));

        public override (double From, double To) ExtentOf(Sheet sheet) =>
            Moved(sheet.Lattice.Extent(AxisOf(sheet)), Offset(sheet.Slice));

        public override Func<Area, (double From, double To)> EdgesIn(Sheet sheet) =>
            area => Moved(IsEnergy ? area.Energy : area.M0, Offset(sheet.Slice));

        public override bool GrowsByFactorsIn(Sheet sheet) => this != U && AxisOf(sheet).IsLogarithmic;

        private static (double, double) Moved((double From, double To) span, double by) =>
            (span.From + by, span.To + by);

        private Axis AxisOf(Sheet sheet) => IsEnergy ? sheet.Lattice.Energy : sheet.Lattice.M0;
    }

    /// <summary>A varied key, with the values that it has in any map of the chart.</summary>
    public sealed record OfKey(VariedKey Key) : Dimension(Key.Name, Captions.OfAxis(Key))
    {
        public override ImmutableArray<string> Words =>
            Key.IsNumeric ? [] : [.. Key.Values.Select(Key.ShortLabelOf).Select(Markup.Plain)];

        /// <summary>The key that makes the best axis: a numeric one, and of those the one with most values.</summary>
        public static VariedKey? Best(IEnumerable<VariedKey> keys) =>
            keys.MaxBy(key => (key.IsNumeric && key.Values.Length > 1, key.Values.Length));

        public override double? ValueAt(Map slice, double m0, double energy) =>
            OwnIn(slice) is null ? null : NumberOf(slice.ValueOf(Name));

        public override IEnumerable<double> KnotsOf(Sheet sheet) => [NumberOf(sheet.Slice.ValueOf(Name))];

        public override (double From, double To) ExtentOf(Sheet sheet)
        {
            var value = KnotsOf(sheet).Single();
            if (!Key.IsNumeric)
                return (value - 0.5, value + 0.5);
            var own = sheet.Slice.Variation;
            var axis = own.AxisOf(Name);
            var place = own.PlaceOf(sheet.Slice.Slice, axis);
            var below = own.Keys[axis].Values.ElementAtOrDefault(place - 1)?.Number - value;
            var above = own.Keys[axis].Values.ElementAtOrDefault(place + 1)?.Number - value;
            return (value + (below ?? -above ?? -1) / 2, value + (above ?? -below ?? 1) / 2);
        }

        public override Func<Area, (double From, double To)> EdgesIn(Sheet sheet)
        {
            var edges = ExtentOf(sheet);
            return _ => edges;
        }

        public override bool GrowsByFactorsIn(Sheet sheet) =>
            Key.IsNumeric && OwnIn(sheet.Slice)?.GrowsByFactors == true;

        private VariedKey? OwnIn(Map slice) => slice.Variation.Keys.FirstOrDefault(key => key.Name == Name);

        private double NumberOf(VariedValue value) =>
            Key.IsNumeric ? value.Number ?? 0 : Key.Values.TakeWhile(other => other.Literal != value.Literal).Count();
    }
}
