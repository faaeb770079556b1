using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>An ensemble's |m| against log t, between the Vlasov value and equilibrium.</summary>
internal static class EnsembleFigure
{
    public static SKColor VlasovColour => Palette.Vermilion;

    public static SKColor EquilibriumColour => Palette.Green;

    public static Panel PanelOf(string title, PointTrace trace, Limits limits)
    {
        var rows = RowsOf(trace);
        var time = Scale.Logarithmic("$t$", rows.Select(row => row.Time));
        var size = Scale.Around(
            "$|m|$",
            [0, limits.Equilibrium, VlasovSize(limits) ?? 0, .. rows.Select(row => row.M + row.Spread)]
        );
        return new(SKRect.Create(82, 34, 590, 320), time, size) { Title = title };
    }

    public static Figure Draw(string title, PointTrace trace, Limits limits)
    {
        var panel = PanelOf(title, trace, limits);
        var rows = RowsOf(trace).ConvertAll(row => row with { Time = panel.X.Position(row.Time) });
        var spreadColour = Palette.Blue.WithAlpha(50);
        var lifetime = trace.Result.Column(Lifetime.Quantity.Name);

        List<LegendKey> keys = [new("mean over the realisations", Palette.Blue)];
        if (rows.Exists(row => row.Spread > 0))
            keys.Add(new("their standard deviation", spreadColour, Symbol.Fill));
        keys.Add(new("averaging window", Palette.Window, Symbol.Fill));
        if (VlasovSize(limits) is { } vlasov)
            keys.Add(
                LegendKey.ForLine(
                    $"Vlasov: {Scale.Number(vlasov, "F3")} ({limits.Vlasov.Status.Word()})",
                    Pen.Dashed(VlasovColour)
                )
            );
        keys.Add(
            LegendKey.ForLine($"equilibrium: {Scale.Number(limits.Equilibrium, "F3")}", Pen.Dashed(EquilibriumColour))
        );
        if (lifetime is { } median)
            keys.Add(new($"lifetime: {Scale.Number(median, "0")}", Palette.Guide));

        void AddData(ScottPlot.PlottableAdder add)
        {
            if (trace.Window is var (from, to))
                add.Band(panel, panel.X.Position(from), panel.X.Position(to), Palette.Window);
            var upper = rows.Select(row => (row.Time, row.M + row.Spread));
            var lower = rows.Select(row => (row.Time, row.M - row.Spread));
            add.Area([.. upper, .. lower.Reverse()], spreadColour);
            add.Horizontal(panel, VlasovSize(limits) ?? double.NaN, Pen.Dashed(VlasovColour));
            add.Horizontal(panel, limits.Equilibrium, Pen.Dashed(EquilibriumColour));
            if (lifetime is { } time)
                add.Curve(
                    [(panel.X.Position(time), panel.Y.From), (panel.X.Position(time), panel.Y.To)],
                    Palette.Guide,
                    1
                );
            add.Curve(rows.Select(row => (row.Time, row.M)), Palette.Blue, 1.4f);
        }

        return new Figure(700, 404, canvas => panel.Draw(canvas, AddData)).WithLegend(keys);
    }

    /// <summary>The mean of |m|, as the ensemble's curve is.</summary>
    private static double? VlasovSize(Limits limits) => limits.Vlasov.Column(StateColumns.MAbs) ?? limits.Vlasov.MQss;

    /// <summary>Without t = 0, which has no logarithm. A single realisation has no spread.</summary>
    private static List<Row> RowsOf(PointTrace trace)
    {
        var spreads = trace.Series.First(column => column.Name == Column.Spread).Values;
        var rows = spreads.Select(
            (spread, i) =>
                new Row(trace.Series[0].Values[i], trace.Series[1].Values[i], double.IsFinite(spread) ? spread : 0)
        );
        return [.. rows.Where(row => row.Time > 0)];
    }

    private sealed record Row(double Time, double M, double Spread);
}
