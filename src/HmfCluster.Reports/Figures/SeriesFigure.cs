using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// m(t) with its averaging window, and below it any driven field, and how far each conserved quantity has moved.
/// </summary>
internal static class SeriesFigure
{
    private const int Row = 122;

    public static Figure Draw(string title, PointTrace trace)
    {
        var times = trace.Series[0].Values;
        var m = trace.Series[1].Values;
        var lower = trace
            .Series.Where(column => column.Conserved || column.Name == DriveMeter.Field)
            .OrderBy(column => column.Conserved)
            .ToList();
        var time = Scale.Linear("$t$", 0, Math.Max(times[^1], Series.Interval), 6);
        var unlabelledTime = time with { Label = "", Ticks = [.. time.Ticks.Select(tick => (tick.At, ""))] };

        var (from, to) = trace.Window ?? (time.From, time.To);

        // The result is an absolute value, and m may have settled below zero.
        var isNegative = times.Zip(m).Where(row => row.First >= from).Sum(row => row.Second) < 0;
        var height = isNegative ? -trace.Result.MQss : trace.Result.MQss;
        var ofMarkers = trace.Series.FirstOrDefault(column => column.Name == Column.MarkersM)?.Values ?? [];

        // The rows of an ensemble hold |m|.
        var isEnsemble = trace.Series.Any(column => column.Name == Column.Spread);
        List<LegendKey> keys = [new(isEnsemble ? "mean over the realisations" : "$m(t)$", Palette.Blue)];
        if (!ofMarkers.IsEmpty)
            keys.Add(new("by markers", Palette.Purple));
        if (trace.Result.MQss is { } result)
            keys.Add(
                new($"{Captions.MQss} = {Scale.Number(result, "F4")} ({trace.Result.Status.Word()})", Palette.Vermilion)
            );
        if (trace.Window is not null)
            keys.Add(new("averaging window", Palette.Window, Symbol.Fill));

        return new Figure(700, 330 + Row * lower.Count, canvas =>
        {
            var magnetisation = Scale.Around(isEnsemble ? "$|m|$" : "$m$", [.. m, .. ofMarkers, height ?? m[0]]);
            var top = new Panel(
                SKRect.Create(96, 34, 580, 246),
                lower.Count > 0 ? unlabelledTime : time,
                magnetisation
            );
            (top with { Title = title }).Draw(canvas, add =>
            {
                if (trace.Window is not null)
                    add.Band(top, from, to, Palette.Window);
                add.Curve(times.Zip(ofMarkers), Palette.Purple, 0.8f);
                add.Curve(times.Zip(m), Palette.Blue, 1.1f);
                if (height is { } y)
                    add.Curve([(from, y), (to, y)], Palette.Vermilion);
            });
            foreach (var (index, column) in lower.Index())
            {
                double[] change = [.. column.Values.Select(value => value - (column.Conserved ? column.Values[0] : 0))];
                var area = SKRect.Create(96, 294 + Row * index, 580, Row - 14);
                new Panel(
                    area,
                    index == lower.Count - 1 ? time : unlabelledTime,
                    Scale.Around(LabelOf(column, trace), change, 3)
                ).Draw(canvas, add => add.Curve(times.Zip(change), Palette.Green, 1.1f));
            }
        }).WithLegend(keys);
    }

    private static string LabelOf(Column column, PointTrace trace)
    {
        if (!column.Conserved)
            return column.Name;
        var isDriven = column.Name == "energy" && trace.Series.Any(other => other.Name == DriveMeter.Work);
        return isDriven ? "Δ energy − work" : $"Δ {column.Name.Replace('_', ' ')}";
    }
}
