using System.Numerics;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Reports.Views;

/// <summary>The spectrum of a point's series over its window, taken as the column <c>frequency</c> takes it.</summary>
internal static class SpectrumView
{
    private const int FewestRows = 8;

    /// <summary>The axis ends a little after the last frequency that has this share of the peak.</summary>
    private const double Faintest = 0.05;

    /// <param name="point">It has a series.</param>
    /// <param name="column">One of its columns.</param>
    /// <param name="title">Unless the look has one.</param>
    /// <param name="look">The axes and the size.</param>
    public static Figure Draw(StoredPoint point, string column, string title, Look look)
    {
        var lines = SignalsOf(point, column)
            .Select(
                (signal, index) =>
                    new Line(
                        signal.Name,
                        Pen.ForCurve(index, 2) with
                        {
                            Width = 1.2f,
                        },
                        AmplitudesOf(point, signal.Values)
                    )
            )
            .ToList();
        var all = lines.SelectMany(line => line.Points).ToList();
        var peak = all.Max(at => at.Y);
        var end = Math.Min(2 * all.Where(at => at.Y >= Faintest * peak).Max(at => at.X), all.Max(at => at.X));
        var across = look.X.Shape(Scale.Linear("angular frequency $ω$", 0, end), [all[0].X, end]);
        var label = $"amplitude of {Captions.ForColumn(column)}";
        var up = look.Y.Or(look.Values).Shape(Scale.FromZero(label, [peak]), [1e-4 * peak, peak]);
        return LineFigure.Draw(title, across, up, lines, look);
    }

    /// <summary>Of m, both components of the first realisation, or both solvers of <c>vlasov</c>.</summary>
    private static IEnumerable<(string Name, Complex[] Values)> SignalsOf(StoredPoint point, string column)
    {
        Complex[] Real(string name) => Array.ConvertAll(point.Series[name], value => (Complex)value);
        if (column == "m" && point.Series.TryGetValue(Column.Mx, out var mx))
            return [("", AsMeasured(point, [.. mx.Zip(point.Series[Column.My], (x, y) => new Complex(x, y))]))];
        return column == "m" && point.Series.ContainsKey(Column.MarkersM)
            ? [("$m$", Real(column)), ("by markers", Real(Column.MarkersM))]
            : [("", Real(column))];
    }

    /// <summary>Particles that no field holds are seen from the frame that turns with them.</summary>
    private static Complex[] AsMeasured(StoredPoint point, Complex[] m) =>
        MethodCatalog.Standard.Build(point.Method, point.Settings).Method?.Model is { HasPhaseBoundary: true } model
            ? TurningFrame.View(m, step: point.Series["t"].ElementAtOrDefault(1), point.MeanP, model.SpeedOfCouplings)
            : m;

    /// <summary>Without the frequency 0, which has no logarithm and only the mean that was taken out.</summary>
    public static ImmutableArray<(double X, double Y)> AmplitudesOf(StoredPoint point, Complex[] values)
    {
        var times = point.Series["t"];
        var (from, to) = point.Window ?? (0, times[^1]);
        if (!point.HasEvenRows)
            throw new InputException("a spectrum needs even rows; run 'hmf point' again with --set series_every=0.5");
        Complex[] inWindow = [.. values.Where((_, row) => times[row] >= from && times[row] <= to)];
        if (inWindow.Length < FewestRows)
            throw new InputException(
                $"a spectrum needs {FewestRows} rows in the window, which has {inWindow.Length}; lower series_every"
            );

        var spectrum = Spectrum.From(inWindow, step: times[1] - times[0]);
        if (!(spectrum.Powers.Max() > 0))
            throw new InputException("this column does not change in the window, so it has no spectrum");
        return [.. spectrum.Powers.Select((power, bin) => (bin * spectrum.Spacing, Math.Sqrt(power))).Skip(1)];
    }
}
