using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Views;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf plot</c>: one figure for print, from a checkpoint or a point's file.</summary>
internal static class PlotCommand
{
    /// <summary>400 MB in memory.</summary>
    private const double MostPixels = 1e8;

    public static Command Create(MethodCatalog catalog)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The output folder of a sweep, or of 'hmf point'. It is only read.",
        };
        var output = Flags.Path("--out", "FILE.pdf|svg|png|csv", "The figure to write, or the table of its points.");
        var shown = new ViewFlags();
        var noPlane = new Option<bool>("--no-plane") { Description = "With --boundary: draw only those lines." };
        var histogram = new Option<bool>("--histogram")
        {
            Description = "With --minus: draw how that difference is distributed, by region.",
        };
        var panel = Flags.Text("--panel", string.Join('|', PointView.Panels), "What to draw of a point.");
        var theories = Flags.Texts(
            "--theory",
            "NAME",
            $"With a point's densities: a theory to draw, or {PointView.NoTheory}. Default: all."
        );
        output.Required = true;

        var command = new Command("plot", "Draw one figure for a paper, even in mid-sweep.") { folder, output };
        foreach (var option in shown.All.Concat([noPlane, histogram, panel, theories]))
            command.Add(option);
        command.SetAction(parsed =>
        {
            var view = shown.Read(parsed);
            var from = parsed.GetRequiredValue(folder);
            var path = parsed.GetRequiredValue(output);
            void Refuse(string why, params Option[] flags)
            {
                if (Array.Find(flags, flag => parsed.GetResult(flag) is { Implicit: false }) is { } given)
                    throw new InputException($"{given.Name} {why}");
            }

            void SaveAlone(Func<ImmutableArray<MapStack>, Figure> draw)
            {
                RequireEnding(path, PictureFormats.Endings);
                Save(draw(CheckpointReader.ReadMaps(from, catalog)), path, view.Look, [view.Look.Title]);
            }

            var isPoint =
                File.Exists(Path.Combine(from, PointArchive.FileName)) && !File.Exists(CheckpointFile.PathIn(from));
            if (!isPoint)
                Refuse(
                    $"needs a folder that 'hmf point --out' wrote, and {from} has no {PointArchive.FileName}",
                    panel,
                    theories
                );
            if (view.ShowsStability)
                Refuse("would leave out the lines of --stability", shown.Look.NoLines);

            Option[] ofCuts = [shown.M0s, shown.Energies, shown.Stability];
            if (isPoint)
            {
                Refuse(
                    $"needs the folder of a sweep, and {from} is a point's",
                    [
                        shown.Maps,
                        shown.Minus,
                        shown.Y,
                        .. ofCuts,
                        shown.Boundaries,
                        noPlane,
                        histogram,
                        shown.Look.Letters,
                    ]
                );
                var names = parsed.GetValue(theories);
                PlotPoint(from, path, parsed.GetValue(panel), view, names is [_, ..] ? names : null);
            }
            else if (parsed.GetValue(noPlane))
            {
                Refuse(
                    "has no meaning with --no-plane",
                    [shown.Maps, shown.Columns, shown.Minus, shown.At, .. ofCuts, histogram, shown.Look.Letters]
                );
                SaveAlone(view.BoundariesAlone);
            }
            else if (parsed.GetValue(histogram))
            {
                Refuse(
                    "has no meaning with --histogram",
                    [shown.Columns, shown.X, shown.Y, .. ofCuts, shown.Boundaries, shown.Look.XLog]
                );
                SaveAlone(maps => view.Histogram(maps, Logs.Warn));
            }
            else
            {
                PlotSweep(from, path, view, catalog);
            }

            Event.FileWritten.Log().Information("Wrote {Path:l}", path);
        });
        return command.WithExamples(
            "hmf plot results/sweep --map waterbag --column state --out states.pdf",
            "hmf plot results/sweep --x u --m0 0.2 --m0 0.7 --size 8.6x6 --out cuts.pdf",
            "hmf plot results/sweep --map scan --x field --y energy --m0 0 --no-title --out field.png",
            "hmf plot inside --panel energy --theory lynden-bell --out core-halo.pdf"
        );
    }

    private static void RequireEnding(string path, ImmutableArray<string> endings)
    {
        if (!endings.Contains(PictureFormats.EndingOf(path)) || Directory.Exists(path))
            throw new InputException(
                $"--out must name a file that ends in {string.Join(", ", endings[..^1])} or {endings[^1]}, not '{path}'"
            );
    }

    private static void PlotPoint(string folder, string path, string? panel, View view, string[]? theories)
    {
        RequireEnding(path, PictureFormats.Endings);
        if (panel is null)
            throw new InputException($"a point needs --panel, one of {string.Join(", ", PointView.Panels)}");
        var point = PointArchive.Read(Path.Combine(folder, PointArchive.FileName));
        Save(new PointView(point, view, theories).Draw(panel), path, view.Look, [view.Look.Title]);
        if (Names.Match("spectrum", panel) && SeriesTimes.Aliasing(point.Series["t"][1], point.FastestLine) is { } why)
            Logs.Warn($"The spectrum may mislead: {why}");
    }

    private static void PlotSweep(string folder, string path, View view, MethodCatalog catalog)
    {
        RequireEnding(path, [.. PictureFormats.Endings, ".csv"]);
        var maps = CheckpointReader.ReadMaps(folder, catalog);
        var chart = view.ChartOf(maps, Logs.Warn);
        if (PictureFormats.EndingOf(path) == ".csv")
        {
            if (maps.Any(map => ResultFolder.AreSame(path, Path.Combine(folder, MapTable.FileName(map.Name)))))
                throw new InputException($"{path} is the table of a map; give --out another name");
            if (view.Columns.Count > 1)
                throw new InputException("a table holds one column; give --column once");
            CsvFile.Write(path, ChartTable.FromChart(chart, view.Look));
        }
        else
        {
            Save(
                chart.Draw(view.Look.In(maps)),
                path,
                view.Look,
                [view.Look.Title ?? chart.Title, .. chart.Layers.Select(layer => layer.Name)]
            );
        }
    }

    private static void Save(Figure figure, string path, Look look, IEnumerable<string?> texts)
    {
        var hasPixels = figure.HasHeatmap || PictureFormats.EndingOf(path) == ".png";
        if (hasPixels && figure.Width * figure.Height * look.PixelsPerUnit * look.PixelsPerUnit > MostPixels)
            throw new InputException(
                $"the figure would have over {MostPixels / 1e6} million pixels; lower --dpi or --size"
            );
        if (
            Label.Unknown(string.Concat([.. texts, .. look.LegendTexts, look.X.Label, look.Y.Label])) is
            { Length: > 0 } unknown
        )
            Event.Warning.Log().Warning("The figures' fonts lack '{Letters:l}', so the figure shows ? there", unknown);
        figure.SaveAs(path);
    }
}
