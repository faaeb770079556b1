using System.CommandLine;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Views;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using Serilog;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf plot</c>: one figure for print, from a checkpoint.</summary>
internal static class PlotCommand
{
    /// <summary>400 MB in memory.</summary>
    private const double MostPixels = 1e8;

    public static Command Create(MethodCatalog catalog)
    {
        var folder = new Argument<string>("DIR") { Description = "A sweep's output folder. It is only read." };
        var output = Flags.Path("--out", "FILE.pdf|svg|png|csv", "The figure to write, or the table of its points.");
        var maps = Flags.Texts("--map", "NAME", "Repeat it for several. Default: all.");
        var column = Flags.Text("--column", "NAME", "Any column of numbers, or state. Default: m_qss.");
        var minus = Flags.Text("--minus", "MAP", "Draw the difference from this map.");
        var x = Flags.Text("--x", "KEY", "m0, energy, u, or a varied key. Alone it gives curves.");
        var y = Flags.Text("--y", "KEY", "Another, for a plane.");
        var m0s = Flags.Texts("--m0", "X", "Draw the cut at this m0. Repeat it for several.");
        var energies = Flags.Texts("--energy", "X", "The same at this energy.");
        var at = Flags.Texts("--at", "KEY=VALUE", "One slice of a varied map.");
        var look = new LookFlags();
        output.Required = true;

        var command = new Command("plot", "Draw one figure for a paper, even in mid-sweep.") { folder };
        foreach (var option in (Option[])[output, maps, column, minus, x, y, m0s, energies, at, .. look.All])
            command.Add(option);
        command.SetAction(parsed =>
        {
            decimal[] Cuts(Option<string[]> flag, AxisReader axis) =>
                [.. (parsed.GetValue(flag) ?? []).Select(text => PointRequest.Coordinate(axis, text)).Distinct()];
            var view = new View
            {
                Maps = parsed.GetValue(maps) ?? [],
                Column = parsed.GetValue(column),
                Minus = parsed.GetValue(minus),
                X = parsed.GetValue(x),
                Y = parsed.GetValue(y),
                M0s = Cuts(m0s, AxisReader.M0),
                Energies = Cuts(energies, AxisReader.Energy),
                At = parsed.GetValue(at) ?? [],
                Look = look.Read(parsed),
            };
            Plot(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output), view, catalog);
        });
        return command.WithExamples(
            "hmf plot results/sweep --map waterbag --column state --out states.pdf",
            "hmf plot results/sweep --x u --m0 0.2 --m0 0.7 --size 8.6x6 --out cuts.pdf",
            "hmf plot results/sweep --map scan --x field --y energy --m0 0 --no-title --out field.png"
        );
    }

    private static void Plot(string folder, string path, View view, MethodCatalog catalog)
    {
        var ending = PictureFormats.EndingOf(path);
        if (!PictureFormats.Endings.Add(".csv").Contains(ending) || Directory.Exists(path))
            throw new InputException($"--out must name a file that ends in .pdf, .svg, .png or .csv, not '{path}'");

        var maps = CheckpointReader.ReadMaps(folder, catalog);
        var chart = view.ChartOf(maps, Logs.Warn);
        if (ending == ".csv")
        {
            if (maps.Any(map => ResultFolder.AreSame(path, Path.Combine(folder, MapTable.FileName(map.Name)))))
                throw new InputException($"{path} is the table of a map; give --out another name");
            CsvFile.Write(path, ChartTable.Of(chart, view.Look));
        }
        else
        {
            Save(
                chart.Draw(view.Look),
                path,
                view.Look,
                [view.Look.Title ?? chart.Title, .. chart.Layers.Select(layer => layer.Name)]
            );
        }

        Log.Information("Wrote {Path:l}", path);
    }

    private static void Save(Figure figure, string path, Look look, IEnumerable<string?> texts)
    {
        var hasPixels = figure.HasHeatmap || PictureFormats.EndingOf(path) == ".png";
        if (hasPixels && figure.Width * figure.Height * look.PixelsPerUnit * look.PixelsPerUnit > MostPixels)
            throw new InputException(
                $"the figure would have over {MostPixels / 1e6} million pixels; lower --dpi or --size"
            );
        if (Label.Unknown(string.Concat([.. texts, look.X.Label, look.Y.Label])) is { Length: > 0 } unknown)
            Log.Warning("The figures' fonts lack '{Letters:l}', so the figure shows ? there", unknown);
        figure.SaveAs(path);
    }
}
