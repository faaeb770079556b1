using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;
using SkiaSharp;
using Place = (double X, double Y);

namespace HmfCluster.Reports.Figures;

/// <summary>A piece of a boundary, on the axes of a chart. One without a kind is a bracket.</summary>
internal sealed record Stroke(TransitionKind? Kind, ImmutableArray<Place> Points);

/// <summary>
/// The strokes that belong to some values of m0, the energy or the keys, each as a sweep file spells it.
/// </summary>
internal sealed record HeldBoundary(ImmutableArray<(string Name, string Text)> Held, IEnumerable<Stroke> Strokes);

/// <summary>A map's transitions as lines by kind; or if it locates none, the boundary between its points.</summary>
internal sealed record BoundaryLines(MapStack Map, SKColor Colour)
{
    public string Name => Markup.Plain(Map.Name);

    /// <summary>The axes that show it: across its lines, and along them.</summary>
    public (Dimension X, Dimension Y) OwnAxes
    {
        get
        {
            var along = Map.Map.Locate?.Along ?? Locate.Energy;
            Dimension[] all =
            [
                Dimension.M0,
                Dimension.Energy,
                .. Map.Variation.Keys.Select(key => new Dimension.OfKey(key)),
            ];
            int[] counts =
            [
                Map.Map.M0.Count,
                Map.Map.Energy.Count,
                .. Map.Variation.Keys.Select(key => key.Values.Length),
            ];
            var searched = Array.Find(all, axis => axis.Name == along) ?? all[2 + Map.Variation.AxisOf(along)];
            var other = all.Zip(counts).Where(axis => axis.First != searched).MaxBy(axis => axis.Second).First;
            return other == Dimension.Energy ? (searched, other) : (other, searched);
        }
    }

    public static Pen PenOf(TransitionKind? kind, SKColor colour) =>
        kind switch
        {
            TransitionKind.Jump => new(colour, []) { Width = 1.6f },
            TransitionKind.Continuous => new(colour, [5, 2.5f]) { Width = 1.6f },
            TransitionKind.Unresolved => new(colour, [1.2f, 2]) { Width = 1.6f },
            _ => new(colour.WithAlpha(130), []) { Width = 0.8f },
        };

    /// <summary>A name for each map, if there are several, and the meaning of each kind of line that shows.</summary>
    public static IEnumerable<LegendKey> Keys(IReadOnlyList<BoundaryLines> all, bool namesLoneMap) =>
        [
            .. all.Where(_ => namesLoneMap || all.Count > 1)
                .Select(one => LegendKey.ForLine(one.Name, PenOf(TransitionKind.Jump, one.Colour))),
            .. all.SelectMany(one => one.Map.Search.Transitions, (_, transition) => transition.Kind)
                .Distinct()
                .Order()
                .Select(kind =>
                    LegendKey.ForLine(
                        kind.ToString().ToLowerInvariant(),
                        PenOf(kind, all.Count > 1 ? Palette.Black : all[0].Colour)
                    )
                ),
        ];

    /// <param name="x">The horizontal axis.</param>
    /// <param name="y">The vertical one.</param>
    /// <param name="beneath">The sheet that it is laid over. Whatever that holds fixed picks among the lines.</param>
    public IEnumerable<Stroke> Strokes(Dimension x, Dimension y, Sheet? beneath = null) =>
        from boundary in Boundaries(x, y)
        where boundary.Held.All(held => Suits(held, beneath))
        from stroke in boundary.Strokes
        select stroke;

    /// <summary>One for each combination of the values that neither axis shows.</summary>
    public IEnumerable<HeldBoundary> Boundaries(Dimension x, Dimension y)
    {
        Place PlaceOf(Site site) =>
            (x.ValueAt(site.Slice, site.Point) ?? double.NaN, y.ValueAt(site.Slice, site.Point) ?? double.NaN);

        string[] shown = [.. new[] { x, y }.Select(axis => axis == Dimension.U ? Locate.Energy : axis.Name)];
        if (Map.Map.Locate is null && shown.Order().SequenceEqual([Locate.Energy, Locate.M0]))
            return Map.Slices.Select(slice => new HeldBoundary(
                [.. HeldValues(new(slice.Map, default), shown)],
                slice.Boundary.Select(curve => new Stroke(
                    TransitionKind.Jump,
                    [.. curve.Select(vertex => PlaceOf(new(slice.Map, new(vertex.M0, vertex.Energy))))]
                ))
            ));

        var along = SearchedAxis(shown);
        var boundaries =
            from crossing in shown.Contains(along) ? Crossings() : []
            let held = HeldValues(crossing.Low, shown).ToImmutableArray()
            let mark = new Mark(
                PlaceOf(crossing.Low),
                PlaceOf(crossing.High),
                crossing.Kind,
                crossing.Phases,
                IsUpright: along == shown[1]
            )
            where double.IsFinite(mark.Middle.X + mark.Middle.Y)
            group (Held: held, Mark: mark) by string.Join(' ', held) into boundary
            select new HeldBoundary(boundary.First().Held, Joined([.. boundary.Select(one => one.Mark)]));
        return boundaries;
    }

    public void AddTo(ScottPlot.PlottableAdder add, Panel panel, IEnumerable<Stroke> strokes, bool hasRim)
    {
        foreach (var stroke in strokes)
        {
            var pen = PenOf(stroke.Kind, Colour);
            List<Place> places = [.. stroke.Points.Select(at => (panel.X.Position(at.X), panel.Y.Position(at.Y)))];

            // On a heatmap a white rim keeps it apart from any colour.
            if (hasRim && stroke.Kind is not null)
                add.Curve(panel, places, new(SKColors.White, []) { Width = pen.Width + 1 });
            if (places.Count > 1)
                add.Curve(panel, places, pen);
            else
                add.Markers(panel, places, pen);
        }
    }

    /// <summary>Two marks of the same phases on neighbouring lines are joined if each is the other's nearest.</summary>
    private static IEnumerable<Stroke> Joined(List<Mark> marks)
    {
        static Mark? Nearest(Mark mark, IEnumerable<Mark> line) =>
            line.Where(other => other.Phases == mark.Phases).MinBy(other => Math.Abs(other.Along - mark.Along));

        var lines = marks.GroupBy(mark => mark.Across).OrderBy(line => line.Key).ToList();
        var next = lines
            .Zip(lines.Skip(1))
            .SelectMany(pair =>
                pair.First.Select(mark => (From: mark, To: Nearest(mark, pair.Second)))
                    .Where(link => link.To is not null && Nearest(link.To, pair.First) == link.From)
            )
            .ToDictionary(link => link.From, link => link.To!);
        var brackets = marks
            .Where(mark => mark.Low != mark.High)
            .Select(mark => new Stroke(Kind: null, [mark.Low, mark.High]));
        return brackets.Concat(marks.Except(next.Values).SelectMany(first => Chain(first, next)));
    }

    /// <summary>The kind of line changes halfway between two marks.</summary>
    private static IEnumerable<Stroke> Chain(Mark mark, Dictionary<Mark, Mark> next)
    {
        List<Place> run = [mark.Middle];
        for (; next.TryGetValue(mark, out var following); mark = following)
        {
            if (following.Kind != mark.Kind)
            {
                var halfway = Between(mark.Middle, following.Middle);
                yield return new(mark.Kind, [.. run, halfway]);
                run = [halfway];
            }

            run.Add(following.Middle);
        }

        yield return new(mark.Kind, [.. run]);
    }

    private static Place Between(Place a, Place b) => ((a.X + b.X) / 2, (a.Y + b.Y) / 2);

    /// <summary>A value that the sheet does not have at all rules nothing out.</summary>
    private bool Suits((string Name, string Text) held, Sheet? sheet)
    {
        if (sheet is null)
            return true;
        if (held.Name is Locate.M0 or Locate.Energy)
        {
            var (own, theirs) =
                held.Name == Locate.M0 ? (Map.Map.M0, sheet.Lattice.M0) : (Map.Map.Energy, sheet.Lattice.Energy);
            return own.Count == 1 || GridPoint.Format(theirs.Values[0]) == held.Text;
        }

        var setting =
            sheet.Slice.Variation.AxisOf(held.Name) >= 0
                ? sheet.Slice.ValueOf(held.Name).Setting
                : sheet.Slice.Method.Settings.FirstOrDefault(one => one.Key == held.Name).Value;
        return setting is null || MethodDefinition.Literal(setting) == held.Text;
    }

    private static IEnumerable<(string Name, string Text)> HeldValues(Site site, string[] shown) =>
        new[]
        {
            (Name: Locate.M0, Text: GridPoint.Format(site.Point.M0)),
            (Name: Locate.Energy, Text: GridPoint.Format(site.Point.Energy)),
        }
            .Concat(site.Slice.Varied.Select(varied => (Name: varied.Key, Text: varied.Value.Literal)))
            .Where(held => !shown.Contains(held.Name));

    /// <summary>The axis along which its crossings lie. A key that follows another is on that one's axis.</summary>
    public string SearchedAxis(string[] shown) =>
        Map.Map.Locate switch
        {
            null => shown.Contains(Locate.Energy) ? Locate.Energy : Locate.M0,
            { IsAlongKey: true } locate => Map.Variation.Keys[Map.Variation.AxisOf(locate.Along)].Name,
            var locate => locate.Along,
        };

    private IEnumerable<(Site Low, Site High, TransitionKind Kind, (PointState?, PointState?) Phases)> Crossings() =>
        Map.Map.Locate is null
            ? BoundarySites().Select(site => (site, site, TransitionKind.Jump, default((PointState?, PointState?))))
            : Map.Search.Transitions.Select(one =>
                (one.Low.Site, one.High.Site, one.Kind, ((PointState?, PointState?))one.Phases)
            );

    private IEnumerable<Site> BoundarySites() =>
        from slice in Map.Slices
        from vertex in slice.Boundary.SelectMany(curve => curve)
        select new Site(slice.Map, new(vertex.M0, vertex.Energy));

    private sealed record Mark(
        Place Low,
        Place High,
        TransitionKind Kind,
        (PointState?, PointState?) Phases,
        bool IsUpright
    )
    {
        public Place Middle => Between(Low, High);

        public double Across => IsUpright ? Low.X : Low.Y;

        public double Along => IsUpright ? Middle.Y : Middle.X;
    }
}
