using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// The numbers that a figure shows of one slice: a quantity of a map, or the difference of two maps. A figure may have
/// 200,000 sheets, so each works its numbers out only as they are read.
/// </summary>
internal abstract record Sheet
{
    /// <summary>Gives the varied values.</summary>
    public abstract Map Slice { get; }

    /// <summary>Frames the cells.</summary>
    public abstract Lattice Lattice { get; }

    /// <summary>By m0 and then energy.</summary>
    public abstract IEnumerable<Cell> Cells { get; }

    /// <summary>The cells with their areas, in the order of painting.</summary>
    public abstract IEnumerable<(Cell Cell, Area Area)> Cover { get; }

    /// <summary>The lines across it, such as those of its model.</summary>
    public ImmutableArray<Guide> Guides
    {
        get => field.IsDefault ? [.. OwnGuides] : field;
        init;
    }

    /// <summary>Tells it from other maps' sheets, where a figure has several.</summary>
    public string Name { get; init; } = "";

    /// <summary>What its values are, where a figure has several columns.</summary>
    public ValueAxis? Values { get; init; }

    protected abstract IEnumerable<Guide> OwnGuides { get; }

    public static Sheet Showing(MapResults map, Quantity quantity) => new MapSheet(map, quantity);

    /// <summary>
    /// First minus second. For m_qss it is the size of the difference in m_net, as comparisons take it.
    /// </summary>
    public static Sheet Showing(MapComparison comparison, Quantity quantity) =>
        new DifferenceSheet(comparison, quantity);

    /// <summary>Only the cells at this m0, this energy, or both. There may be none.</summary>
    public Sheet Cut(decimal? m0, decimal? energy)
    {
        // A cut that is cut again has lost the axis that knows how its points were rounded.
        m0 = Lattice.M0.Values is [var onlyM0] && onlyM0 == m0 ? null : m0;
        energy = Lattice.Energy.Values is [var onlyEnergy] && onlyEnergy == energy ? null : energy;
        return m0 is null && energy is null ? this : new OfCut(this, m0, energy) { Name = Name, Values = Values };
    }

    private sealed record MapSheet(MapResults Map, Quantity Quantity) : Sheet
    {
        public override Map Slice => Map.Map;

        public override Lattice Lattice => Lattice.FromMap(Slice);

        public override IEnumerable<Cell> Cells => Map.Rows.Select(CellOf);

        public override IEnumerable<(Cell Cell, Area Area)> Cover =>
            Map.Cover().Select(row => (CellOf(row.Item), row.Area));

        protected override IEnumerable<Guide> OwnGuides
        {
            get
            {
                var stationary = Quantity == Quantity.MQss ? StationaryCurve.Trace(Map) : [];
                return Slice
                    .Model.Lines.Select(Guide.FromLine)
                    .Concat(stationary.IsEmpty ? [] : [Guide.Stationary(stationary)]);
            }
        }

        private Quantity Own => field ??= Slice.Method.Layout.Own(Quantity);

        private Cell CellOf(MapRow row) =>
            new(row.Point, Own.ValueIn(row.Result), row.Result, Own.ErrorIn(row.Result), IsUndecided(row));

        private bool IsUndecided(MapRow row) =>
            Quantity.Name == StateColumns.State
                ? Phases.IsStateUndecided(row.Result)
                : (Quantity == Quantity.MQss || Quantity == StateColumns.M2NetQuantity) && Map.IsUndecided(row);
    }

    private sealed record DifferenceSheet(MapComparison Comparison, Quantity Quantity) : Sheet
    {
        public override Map Slice => Comparison.MoreVaried;

        public override Lattice Lattice => Comparison.Lattice;

        public override IEnumerable<Cell> Cells => Comparison.Points.Select(CellOf);

        public override IEnumerable<(Cell Cell, Area Area)> Cover =>
            Comparison.Cover().Select(shared => (CellOf(shared.Item), shared.Area));

        protected override IEnumerable<Guide> OwnGuides => Comparison.Lines.Select(Guide.FromLine);

        private Quantity InFirst => field ??= Comparison.First.Map.Method.Layout.Own(Quantity);

        private Quantity InSecond => field ??= Comparison.Second.Map.Method.Layout.Own(Quantity);

        private Cell CellOf(SharedPoint shared)
        {
            if (Quantity == Quantity.MQss)
                return new(
                    shared.Point,
                    shared.Difference is { } difference ? Math.Abs(difference) : null,
                    shared.Weaker
                );
            var error = double.Hypot(InFirst.ErrorIn(shared.First) ?? 0, InSecond.ErrorIn(shared.Second) ?? 0);
            var value = Quantity.ValueIn(shared.First) - Quantity.ValueIn(shared.Second);
            return new(shared.Point, value, shared.Weaker, error > 0 ? error : null);
        }
    }

    private sealed record OfCut(Sheet Whole, decimal? M0, decimal? Energy) : Sheet
    {
        private readonly Lattice ofWhole = Whole.Lattice;

        public override Map Slice => Whole.Slice;

        public override Lattice Lattice =>
            ofWhole with
            {
                M0 = M0 is { } m0 ? Axis.FromValues(m0) : ofWhole.M0,
                Energy = Energy is { } energy ? Axis.FromValues(energy) : ofWhole.Energy,
            };

        public override IEnumerable<Cell> Cells => Whole.Cells.Where(IsOnCut);

        public override IEnumerable<(Cell Cell, Area Area)> Cover => Whole.Cover.Where(one => IsOnCut(one.Cell));

        protected override IEnumerable<Guide> OwnGuides => Whole.Guides;

        private bool IsOnCut(Cell cell) => ofWhole.IsOnCut(cell.Point, M0, Energy);
    }
}

/// <summary>A point's value, and the result whose status it is shown with: null while unfinished.</summary>
internal readonly record struct Cell(
    GridPoint Point,
    double? Value,
    PointResult? Verdict,
    double? Error = null,
    bool Undecided = false
)
{
    public bool IsDoubtful => Value is not null && Verdict?.Status == PointStatus.Doubtful;
}
