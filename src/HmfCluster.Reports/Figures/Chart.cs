using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>Sheets arranged along one axis as curves, or along two as heatmaps.</summary>
/// <param name="Title">With all that its layers have in common.</param>
/// <param name="Values">What the height or the colour stands for.</param>
/// <param name="X">The horizontal axis.</param>
/// <param name="Y">The vertical one. Null for curves.</param>
/// <param name="Layers">A curve or a panel for each value of whatever no axis shows.</param>
internal sealed record Chart(string Title, ValueAxis Values, Dimension X, Dimension? Y, ImmutableArray<Layer> Layers)
{
    /// <summary>Of any more, it shows only so many, unless each is a map of its own.</summary>
    public const int MostLayers = 12;

    /// <summary>What is laid over each of its planes.</summary>
    public ImmutableArray<BoundaryLines> Boundaries { get; init; } = [];

    /// <summary>On the axes that fit the shape of the data: against a key, along a cut, or over the plane.</summary>
    public static Chart Showing(SheetStack stack, Look look)
    {
        var (x, y) = AxesFor(stack, look);
        return Showing(stack, x, y);
    }

    public static (Dimension X, Dimension? Y) AxesFor(SheetStack stack, Look look)
    {
        var isAlongEnergy = stack.Sheets.All(sheet => sheet.Lattice.M0.Count == 1);
        var isLine = isAlongEnergy || stack.Sheets.All(sheet => sheet.Lattice.Energy.Count == 1);

        // A few points with many values are read best against the key.
        var cells = stack.Sheets.SelectMany(sheet => sheet.Cells);
        var points = cells.Select(cell => cell.Point).Distinct().Take(Palette.Series.Length + 1).Count();
        var key = Dimension.OfKey.Best(stack.Keys.Where(one => one.Values.Length > 1));
        if (isLine && key is not null && points <= Palette.Series.Length && points < key.Values.Length)
            return (new Dimension.OfKey(key), null);

        var isLonePoint = points == 1 && stack.Sheets.Length == 1 && !look.IsPrinted;
        return isLine && !isLonePoint
            ? (isAlongEnergy ? Dimension.Energy : Dimension.M0, null)
            : (Dimension.M0, Dimension.Energy);
    }

    public static Chart Showing(SheetStack stack, Dimension x, Dimension? y = null)
    {
        var holdsM0 = x != Dimension.M0 && y != Dimension.M0;
        var holdsEnergy = x is not Dimension.OfGrid { IsEnergy: true } && y is not Dimension.OfGrid { IsEnergy: true };
        var cuts =
            from sheet in stack.Sheets
            from m0 in holdsM0 ? sheet.Lattice.M0.Values.Cast<decimal?>() : [null]
            from energy in holdsEnergy ? sheet.Lattice.Energy.Values.Cast<decimal?>() : [null]
            select (Sheet: sheet, M0: m0, Energy: energy);
        IEnumerable<string> Words((Sheet Sheet, decimal? M0, decimal? Energy) cut) =>
            WordsOf(cut.Sheet.Name, cut.Sheet.Slice.Method.TakesM0 ? cut.M0 : null, cut.Energy)
                .Concat(Captions.OfKeys(cut.Sheet.Slice, except: [x.Name, y?.Name]));
        var all = cuts.GroupBy(cut => Captions.Join(Words(cut))).ToList();
        var shown = Spread.AtMost(Math.Max(MostLayers, stack.Sheets.DistinctBy(sheet => sheet.Name).Count()), all);

        var common = shown.Select(layer => Words(layer.First())).Aggregate((words, more) => [.. words.Intersect(more)]);
        var layers =
            from layer in shown
            let sheets = layer.Select(one => one.Sheet.Cut(one.M0, one.Energy))
            select new Layer(Captions.Join(Words(layer.First()).Except(common)), [.. sheets]);
        var title = Captions.Join([stack.Title, .. common, Captions.Share(shown.Count, all.Count)]);
        return new(title, stack.Values, x, y, [.. layers]);
    }

    public Figure Draw(Look look)
    {
        if (Y is not null)
            return DiagramFigure.Draw(this, look);
        var (across, values, curves) = AsCurves(look);
        return CurveFigure.Draw(Title, across, values, curves, look);
    }

    /// <summary>A layer's cells, each with its sheet. A curve leaves out what is unphysical.</summary>
    public IEnumerable<(Sheet Sheet, Cell Cell)> CellsOf(Layer layer) =>
        from sheet in layer.Sheets
        from cell in sheet.Cells
        where Y is not null || cell.Verdict?.Status != PointStatus.Unphysical
        select (sheet, cell);

    private static IEnumerable<string> WordsOf(string map, decimal? m0, decimal? energy) =>
        [map, m0 is { } heldM0 ? Captions.OfM0(heldM0) : "", energy is { } held ? Captions.OfEnergy(held) : ""];

    /// <summary>Through the trusted values that have an error.</summary>
    public static PowerLaw? FitOf(IEnumerable<(double X, Cell Cell)> marks) =>
        PowerLaw.Fit(
            from mark in marks
            where mark.Cell is { Value: > 0, Error: > 0, IsDoubtful: false }
            select (mark.X, mark.Cell.Value ?? 0, mark.Cell.Error ?? 0)
        );

    /// <summary>A map that does not vary the axis's key is a horizontal line.</summary>
    public (Scale Across, ValueAxis Values, List<Curve> Curves) AsCurves(Look look)
    {
        var isLogarithmic = Values.Range == ValueRange.Decades || look.Y.Or(look.Values).IsLogarithmic;
        var followsPowerLaw = isLogarithmic && X.Name == NBodySettings.ParticlesKey;
        bool Varies(Layer layer) => X.ValueAt(layer.Sheets[0].Slice, default) is not null;
        Curve CurveOf(Layer layer)
        {
            var marks = CellsOf(layer).Select(one => (X: X.ValueAt(one.Sheet.Slice, one.Cell.Point) ?? 0, one.Cell));
            return new(layer.Name, [.. marks.OrderBy(mark => mark.X)])
            {
                IsConstant = !Varies(layer),
                Fit = followsPowerLaw && Varies(layer) ? FitOf(marks) : null,
            };
        }

        var curves = Layers.Select(CurveOf).ToList();
        var places = curves.Where(curve => !curve.IsConstant).SelectMany(curve => curve.Marks, (_, mark) => mark.X);
        var growsByFactors = X.GrowsByFactorsIn((Layers.FirstOrDefault(Varies) ?? Layers[0]).Sheets[0]);
        var across = X.ScaleOf([.. places], followsPowerLaw || growsByFactors, look.X);

        // A scan of a resolution moves m so little that an axis from zero would show nothing.
        var isScan = X is Dimension.OfKey && Values.Range == ValueRange.ZeroToOne;
        return (across, isScan ? Values with { Range = ValueRange.Any } : Values, curves);
    }
}

/// <summary>The sheets of one curve or one panel, and what tells it from the others.</summary>
internal sealed record Layer(string Name, ImmutableArray<Sheet> Sheets);
