using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Views;

/// <summary>
/// What one chart shows of a sweep. Its fields are the flags of <c>hmf plot</c>, and report.view.js has the same ones
/// for the page's charts.
/// </summary>
internal sealed record View
{
    public const string NoPanels = "--letters needs a figure of several panels";

    /// <summary>Their names; none for all.</summary>
    public IReadOnlyList<string> Maps { get; init; } = [];

    /// <summary>What to draw; none for m_qss. Several give a curve or a panel each.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The name of a map whose values are subtracted.</summary>
    public string? Minus { get; init; }

    /// <summary>The name of a <see cref="Dimension"/>. Null to go by the shape of the data.</summary>
    public string? X { get; init; }

    /// <summary>Another, for a heatmap.</summary>
    public string? Y { get; init; }

    /// <summary>Where to cut; none for the whole axis.</summary>
    public IReadOnlyList<decimal> M0s { get; init; } = [];

    /// <inheritdoc cref="M0s"/>
    public IReadOnlyList<decimal> Energies { get; init; } = [];

    /// <summary>Each is KEY=VALUE, and picks slices.</summary>
    public IReadOnlyList<string> At { get; init; } = [];

    /// <summary>Whether a plane has the thresholds of linear theory as lines.</summary>
    public bool ShowsStability { get; init; }

    /// <summary>The names of the maps whose boundaries or transitions are laid over a plane.</summary>
    public IReadOnlyList<string> Boundaries { get; init; } = [];

    /// <summary>The ranges and scales, and all else that changes no value.</summary>
    public Look Look { get; init; } = Look.Print;

    /// <exception cref="InputException">The sweep has no such thing. The message names what it has.</exception>
    public Chart ChartOf(ImmutableArray<MapStack> all, Action<string> warn)
    {
        var chart = Unlined(all, warn) with { Boundaries = BoundariesIn(all) };
        if (!chart.Boundaries.IsEmpty && chart.Y is null)
            throw new InputException("--boundary needs a plane; give --x and --y");
        if (Look.HasLetters && (chart.Y is null || chart.Layers.Length == 1))
            throw new InputException(NoPanels);
        foreach (
            var lines in chart.Boundaries.Where(lines =>
                !chart.Layers.Any(layer => lines.Strokes(chart.X, chart.Y!, layer.Sheets[0]).Any())
            )
        )
            warn($"Map '{lines.Map.Name}' has no boundary in this plane");
        return chart;
    }

    /// <summary>How each of its differences is distributed.</summary>
    /// <exception cref="InputException">The sweep has no such thing.</exception>
    public Figure Histogram(ImmutableArray<MapStack> all, Action<string> warn)
    {
        var (maps, subtracted, _) = new Selection(this, warn).From(all, Quantity.MQss.Name);
        if (subtracted is null)
            throw new InputException("--histogram needs --minus");
        List<(string, MapComparison)> pairs =
        [
            .. from map in maps
            from pair in Compared(map, subtracted).Slices
            select (Captions.Join(TitleOf(map, subtracted), Captions.ForSlice(pair.MoreVaried)), pair),
        ];
        if (pairs.Count > Chart.MostLayers)
            throw new InputException(
                $"that would be {pairs.Count} histograms; pick at most {Chart.MostLayers} with --map and --at"
            );
        return Look.HasLetters && pairs.Count == 1
            ? throw new InputException(NoPanels)
            : HistogramFigure.Draw(pairs, Look);
    }

    /// <summary>Its boundaries alone, with no plane beneath.</summary>
    /// <exception cref="InputException">The sweep has no such thing.</exception>
    public Figure BoundariesAlone(ImmutableArray<MapStack> all)
    {
        var lines = BoundariesIn(all);
        if (lines.IsEmpty)
            throw new InputException("--no-plane needs --boundary");
        var stack = SheetStack.Showing([.. lines.Select(one => one.Map)], Quantity.MQss);
        var (x, y) = lines[0].OwnAxes;
        return TransitionFigure.Draw(
            stack.Title,
            lines,
            X is null ? x : DimensionOf(X, stack),
            Y is null ? y : DimensionOf(Y, stack),
            Look
        );
    }

    private ImmutableArray<BoundaryLines> BoundariesIn(ImmutableArray<MapStack> all) =>
        [
            .. Boundaries.Select(
                (name, place) =>
                    new BoundaryLines(Selection.Find(name, all), Pen.ForCurve(place, Boundaries.Count).Colour)
            ),
        ];

    private Chart Unlined(ImmutableArray<MapStack> all, Action<string> warn)
    {
        var each = Columns.DefaultIfEmpty(Quantity.MQss.Name).Select(column => StackOf(column, all, warn));
        var stack = Joined([.. each.DistinctBy(one => one.Values.Label)]).Cut(M0s, Energies);
        if (stack.Sheets.IsEmpty)
            throw new InputException("the maps share no point of this cut");
        if (ShowsStability)
            stack = StabilityLines.AddTo(stack);
        if (X is null)
            return Y is null ? Checked(Chart.Showing(stack, Look)) : throw new InputException("--y needs --x");

        var x = DimensionOf(X, stack);
        var y = Y is null ? null : DimensionOf(Y, stack);
        if (x.Name == y?.Name || (x, y) is (Dimension.OfGrid { IsEnergy: true }, Dimension.OfGrid { IsEnergy: true }))
            throw new InputException($"--x {X} and --y {Y} are the same axis");
        return Checked(Chart.Showing(stack, x, y));
    }

    /// <summary>Several columns, each named as a map would be.</summary>
    private static SheetStack Joined(List<SheetStack> columns)
    {
        if (columns is [var only])
            return only;
        if (columns.Exists(column => !column.Values.Words.IsEmpty))
            throw new InputException("state cannot share a figure with another column");
        var sheets =
            from column in columns
            from sheet in column.Sheets
            select sheet with
            {
                Name = Captions.Join(sheet.Name, column.Values.Label),
                Values = column.Values,
            };
        var ranges = columns.Select(column => column.Values.Range).Distinct().ToList();
        var label = Captions.Join(columns.Select(column => column.Values.Label));
        return new(columns[0].Title, new(label, ranges is [var range] ? range : ValueRange.Any), [.. sheets]);
    }

    private static Dimension DimensionOf(string name, SheetStack stack)
    {
        Dimension[] known =
        [
            Dimension.M0,
            Dimension.Energy,
            Dimension.U,
            .. stack.Keys.Select(key => new Dimension.OfKey(key)),
        ];
        return Array.Find(known, dimension => Names.Match(dimension.Name, name))
            ?? throw new InputException(Names.Unknown("axis", name, known.Select(dimension => dimension.Name)));
    }

    private static StackComparison Compared(MapStack map, MapStack subtracted) =>
        Pairing.Compare(map, subtracted)
        ?? throw new InputException(
            $"maps '{map.Name}' and '{subtracted.Name}' share no physical point of matching slices"
        );

    private static string TitleOf(MapStack map, MapStack subtracted) => Markup.Plain($"{map.Name} − {subtracted.Name}");

    private static SheetStack Differences(List<MapStack> maps, MapStack subtracted, Quantity quantity)
    {
        if (!quantity.Words.IsEmpty)
            throw new InputException($"--minus needs a column of numbers, which {quantity.Name} is not");
        var each = maps.ConvertAll(map =>
            SheetStack.Showing(Compared(map, subtracted), TitleOf(map, subtracted), quantity)
        );
        var named = each.SelectMany(one => one.Sheets, (one, sheet) => sheet with { Name = one.Title });
        return each is [var only] ? only : new("", each[0].Values, [.. named]);
    }

    private SheetStack StackOf(string column, ImmutableArray<MapStack> all, Action<string> warn)
    {
        var (maps, subtracted, quantity) = new Selection(this, warn).From(all, column);
        return subtracted is null ? SheetStack.Showing(maps, quantity) : Differences(maps, subtracted, quantity);
    }

    private Chart Checked(Chart chart)
    {
        static void RequireNumbers(AxisLook look, string flags, ImmutableArray<string> words, string what)
        {
            if (!words.IsEmpty && (look.Range is not null || look.IsLogarithmic))
                throw new InputException($"{flags} need {what} of numbers, not of {string.Join(", ", words)}");
        }

        RequireNumbers(
            chart.Y is null ? Look.Values.Or(Look.Y) : Look.Values,
            "--range and --log",
            chart.Values.Words,
            "a column"
        );
        RequireNumbers(Look.X, "--x-range and --x-log", chart.X.Words, "an axis");
        RequireNumbers(Look.Y, "--y-range and --y-log", chart.Y?.Words ?? [], "an axis");
        var axes = new[] { chart.X, chart.Y };
        if (ShowsStability && (chart.Y is null || !axes.Any(axis => axis is Dimension.OfGrid { IsEnergy: true })))
            throw new InputException("--stability needs a plane with energy or u on one axis; give --x and --y");
        return chart;
    }
}
