using System.Globalization;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;
using SkiaSharp;

namespace HmfCluster.Reports.Views;

/// <summary>One panel of a point, for print.</summary>
/// <param name="Point">What its folder holds.</param>
/// <param name="View">Gives the column of a series, the times of snapshots, and the look.</param>
/// <param name="Theories">Those to draw beside the window's mean. Null for all that apply.</param>
internal sealed record PointView(StoredPoint Point, View View, IReadOnlyList<string>? Theories)
{
    public const string NoTheory = "none";

    /// <summary>
    /// A logarithmic panel goes down to this share of the peak, and a linear one spans what is ten times it.
    /// </summary>
    private const double Faintest = 1e-4;

    public static ImmutableArray<string> Panels { get; } = ["series", "snapshot", "theta", "p", "energy", "spectrum"];

    private Look Look => View.Look;

    private AxisLook Height => Look.Y.Or(Look.Values);

    private string Title => Captions.Describe(Point.Method, Point.Settings, Point.Point);

    /// <exception cref="InputException">The point has no such thing. The message names what it has.</exception>
    public Figure Draw(string name)
    {
        var panel = Known("panel", name, Panels);
        Refuse("--column", View.Columns.Count > 0 && panel is not ("series" or "spectrum"), panel);
        Refuse("--x", View.X is not null && panel != "series", panel);
        Refuse("--at", View.At.Count > 0 && panel is "series" or "spectrum", panel);
        Refuse("--theory", Theories is not null && panel is "series" or "snapshot" or "spectrum", panel);
        return panel switch
        {
            "series" => Series(),
            "spectrum" => SpectrumView.Draw(Point, ColumnOfSeries(), Title, Look),
            "snapshot" => Snapshot(),
            "theta" => Densities("$θ$", "density of $θ$", state => state.Theta, PhaseSpace.Theta),
            "p" => Densities("$p$", "density of $p$", state => state.P),
            _ => Densities("particle energy $e$", "$f(e)$", OfEnergy),
        };
    }

    private static string Known(string what, string name, IEnumerable<string> names) =>
        names.FirstOrDefault(known => Names.Match(known, name))
        ?? throw new InputException(Names.Unknown(what, name, names));

    private static void Refuse(string flag, bool isGiven, string panel)
    {
        if (isGiven)
            throw new InputException($"{flag} has no meaning for --panel {panel}");
    }

    private static void RequireLine(string what, int values)
    {
        if (values == 0)
            throw new InputException($"{what} is empty at this point");
        if (values == 1)
            throw new InputException(
                $"{what} has only one value at this point; widen the window, or lower series_every"
            );
    }

    private static Histogram OfEnergy(Snapshot state) =>
        state.FOfEnergy.IsEmpty
            ? throw new InputException("this point was written without f(e), by release 1.2; run 'hmf point' again")
            : new(state.Energy.Centres, state.FOfEnergy);

    private static string TimeOf(Snapshot snapshot) => Scale.Number(snapshot.Time, "0.###");

    private string ColumnOfSeries()
    {
        if (View.Columns.Count > 1)
            throw new InputException("this panel draws one column; give --column once");
        if (!Point.Series.ContainsKey("t"))
            throw new InputException($"{Point.Method} has no time series at this point");
        return Known(
            "column",
            View.Columns is [var given] ? given : "m",
            Point.Series.Keys.Except(["t"]).Order(StringComparer.Ordinal)
        );
    }

    private Figure Series()
    {
        var column = ColumnOfSeries();
        var times = Point.Series["t"];
        if (
            View.X is { } name
            && Known("axis", name, Point.Series.Keys.Order(StringComparer.Ordinal)) is not "t" and var other
        )
            return Against(other, column);
        ImmutableArray<(double X, double Y)> points =
        [
            .. times.Zip(Point.Series[column]).Where(row => double.IsFinite(row.Second)),
        ];
        RequireLine(column, points.Length);

        // The rows of an ensemble hold |m|.
        var isEnsemble = Point.Series.ContainsKey(Column.Spread);
        var later = points.Select(point => point.X).Where(time => time > 0);
        var across = Look.X.Shape(
            Point.HasEvenRows
                ? Scale.Linear("$t$", points[0].X, Math.Max(times[^1], 1e-9))
                : Scale.Logarithmic("$t$", later),
            later
        );
        var label = column == "m" && isEnsemble ? "$|m|$" : Captions.ForColumn(column);
        var heights = points.Where(point => across.Holds(point.X)).Select(point => point.Y);
        var up = Height.Shape(Scale.Around(label, heights), heights);
        Line line = new(
            "",
            new(Palette.Blue, []) { Width = 0.8f },
            points.RemoveAll(point => across.IsLogarithmic && point.X == 0)
        );
        return LineFigure.Draw(Title, across, up, [line], Look, Point.Window);
    }

    /// <summary>The path that two columns take together, such as a hysteresis loop.</summary>
    private Figure Against(string x, string y)
    {
        static Scale ScaleOf(string name, double[] values, AxisLook look) =>
            look.Shape(Scale.Around(Captions.ForColumn(name), values), values);

        RequireLine(
            $"{y} against {x}",
            Point.Series[x].Zip(Point.Series[y]).Count(row => double.IsFinite(row.First + row.Second))
        );
        Line path = new("", new(Palette.Blue, []) { Width = 0.8f }, [.. Point.Series[x].Zip(Point.Series[y])]);
        return LineFigure.Draw(
            Title,
            ScaleOf(x, Point.Series[x], Look.X),
            ScaleOf(y, Point.Series[y], Height),
            [path],
            Look
        );
    }

    private Figure Snapshot()
    {
        if (View.At.Count > 1)
            throw new InputException("--panel snapshot draws one time; give --at once");
        if (Look.X.IsLogarithmic || Look.Y.IsLogarithmic)
            throw new InputException("the axes of a snapshot cannot be logarithmic; --log makes its colours so");
        var snapshot = Chosen().FirstOrDefault() ?? Point.Snapshots.LastOrDefault() ?? State();
        var usual = PhaseSpace.ColourBar([snapshot]);
        var bar = Look
            .Values.Shape(usual, [Faintest * usual.To, usual.To])
            .Showing(snapshot.Density.Where(f => f > usual.To / 10));
        var title = double.IsNaN(snapshot.Time) ? Title : Captions.Join(Title, $"$t$ = {TimeOf(snapshot)}");
        void Draw(SKCanvas canvas, SKRect room)
        {
            var across = Look.X.Shape(PhaseSpace.Theta, []);
            var up = Look.Y.Shape(PhaseSpace.Span("$p$", [snapshot.P]), []);
            var panel = new Panel(room, across, up) { Title = Look.Title ?? title };
            PhaseSpace.Draw(canvas, Look.Fit(panel, room, Raster.RoomOfColourBar(bar, Look.FontSize)), snapshot, bar);
        }

        return Look.Compose(new(DiagramFigure.Width, 480), [], Draw) with
        {
            HasHeatmap = true,
        };
    }

    /// <summary>The window's mean under the theories, or the snapshots that were picked.</summary>
    private Figure Densities(string xLabel, string yLabel, Func<Snapshot, Histogram> of, Scale? whole = null)
    {
        var picked = Chosen().Select(snapshot => (Name: $"$t$ = {TimeOf(snapshot)}", State: snapshot)).ToList();
        List<(string Name, Snapshot State)> own = picked.Count > 0 ? picked : [(Point.Method, State())];
        var theories = Theories?.Select(Theory).OfType<(string, Snapshot)>()
            ?? (picked.Count > 0 ? [] : Point.Theories);
        var all = own.Concat(theories).ToList();

        var isLogarithmic = Height.IsLogarithmic;
        var spanned = whole
            ?? PhaseSpace.Span(xLabel, own.Select(one => of(one.State)), isLogarithmic ? Faintest : 10 * Faintest);
        Look.X.RequireRoomFor("the horizontal axis", [spanned.From]);
        var across = Look.X.Shape(spanned, []);
        double PeakOf(IEnumerable<(string Name, Snapshot State)> states) =>
            states.Max(one => of(one.State).Density.Max());
        var peak = Math.Min(PeakOf(all), 2 * PeakOf(own));
        var up = Height.Shape(Scale.FromZero(yLabel, [peak]), [Faintest * peak, peak]);

        Line LineOf((string Name, Snapshot State) one, int index)
        {
            var histogram = of(one.State);
            var heights = isLogarithmic ? DistributionFigure.AboveRipples(histogram.Density) : histogram.Density;
            var pen = index == 0 ? new(Palette.Black, []) : Pen.ForCurve(index, all.Count);
            return new(one.Name, pen, [.. histogram.Centres.Zip(heights)]);
        }

        return LineFigure.Draw(
            Captions.Join(Title, picked is [var only] ? only.Name : ""),
            across,
            up,
            [.. all.Select(LineOf)],
            Look
        );
    }

    private (string, Snapshot)? Theory(string name)
    {
        var known = Known("theory", name, [.. Point.Theories.Select(theory => theory.Method), NoTheory]);
        return known == NoTheory ? null : Point.Theories.First(theory => theory.Method == known);
    }

    private Snapshot State() =>
        Point.State ?? throw new InputException($"{Point.Method} has no distribution at this point");

    private IEnumerable<Snapshot> Chosen() => View.At.Select(SnapshotAt);

    private Snapshot SnapshotAt(string pair)
    {
        var time = double.NaN;
        var isTime =
            pair.Split('=', 2, StringSplitOptions.TrimEntries) is ["t", var text]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out time);
        return Point.Snapshots.FirstOrDefault(snapshot => isTime && Math.Abs(snapshot.Time - time) <= 5e-4)
            ?? throw new InputException(
                $"--at must be t=TIME, with the time of a snapshot, not '{pair}' "
                    + $"(valid: {string.Join(", ", Point.Snapshots.Select(TimeOf).DefaultIfEmpty("none"))})"
            );
    }
}
