using System.CommandLine;
using HmfCluster.Cli.Logging;
using HmfCluster.Core.Methods;
using HmfCluster.Reports;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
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
        var output = Flags.Path("--out", "FILE.pdf|svg|png", "The figure to write.");
        var maps = new Option<string[]>("--map")
        {
            HelpName = "NAME",
            Description = "Repeat it for several. Default: all.",
        };
        var column = new Option<string>("--column")
        {
            HelpName = "NAME",
            Description = "Any column of numbers, or state.",
            DefaultValueFactory = _ => Quantity.MQss.Name,
        };
        var m0 = new Option<string>("--m0") { HelpName = "X", Description = "Draw the cut at this m0." };
        var energy = new Option<string>("--energy") { HelpName = "X", Description = "Draw the cut at this energy." };
        var at = new Option<string[]>("--at") { HelpName = "KEY=VALUE", Description = "One slice of a varied map." };
        var range = Flags.Numbers(
            "--range",
            "LOW,HIGH",
            "The span of the colours, or of the vertical axis.",
            "two rising numbers, such as 0,0.5",
            ends =>
                ends is [> -1e30 and var low, < 1e30 and var high]
                && high - low > 1e-12 * Math.Max(1e-18, Math.Abs(high))
        );
        var log = new Option<bool>("--log")
        {
            Description = "Give the colours, or the vertical axis, a logarithmic scale.",
        };
        var size = Flags.Numbers(
            "--size",
            "WIDTHxHEIGHT",
            "In cm. Text keeps its size. Default: 8.6 wide, and as high as it needs.",
            "WIDTHxHEIGHT, each from 3 to 100 cm, such as 8.6x6",
            sides => sides is [>= 3 and <= 100, >= 3 and <= 100],
            separator: 'x'
        );
        var dpi = Flags.Whole("--dpi", "N", 30, 2400, 600, "Of a PNG, and of the heatmaps in a PDF or an SVG.");
        var title = new Option<string>("--title")
        {
            HelpName = "TEXT",
            Description = "In place of the figure's own; \"\" for none.",
        };
        output.Required = true;

        var command = new Command("plot", "Draw one figure for a paper, even in mid-sweep.")
        {
            folder,
            output,
            maps,
            column,
            m0,
            energy,
            at,
            range,
            log,
            size,
            dpi,
            title,
        };
        command.SetAction(parsed =>
        {
            var look = Look.Print with
            {
                Size = parsed.GetValue(size) is [var width, var height]
                    ? new((float)width * Look.UnitsPerCentimetre, (float)height * Look.UnitsPerCentimetre)
                    : null,
                PixelsPerUnit = parsed.GetValue(dpi) / Figure.UnitsPerInch,
                Title = parsed.GetValue(title) is { } text ? Markup.Typed(text) : null,
                Range = parsed.GetValue(range) is [var low, var high] ? (low, high) : null,
            };
            var request = new PlotRequest(
                parsed.GetValue(maps) ?? [],
                parsed.GetRequiredValue(column),
                PointRequest.Coordinate(AxisReader.M0, parsed.GetValue(m0)),
                PointRequest.Coordinate(AxisReader.Energy, parsed.GetValue(energy)),
                parsed.GetValue(at) ?? []
            )
            {
                IsLogarithmic = parsed.GetValue(log),
            };
            Plot(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output), request, look, catalog);
        });
        return command.WithExamples(
            "hmf plot results/sweep --map waterbag --column state --out states.pdf",
            "hmf plot results/sweep --m0 0.7 --size 8.6x6 --out cut.pdf",
            "hmf plot results/sweep --map scan --at field=0.1 --range 0,0.5 --title \"\" --out field.png"
        );
    }

    private static void Plot(string folder, string path, PlotRequest request, Look look, MethodCatalog catalog)
    {
        if (!PictureFormats.Endings.Contains(PictureFormats.EndingOf(path)) || Directory.Exists(path))
            throw new InputException($"--out must name a file that ends in .pdf, .svg or .png, not '{path}'");
        var figure = request.FigureOf(CheckpointReader.ReadMaps(folder, catalog), look, Logs.Warn);
        if (figure.Width * figure.Height * look.PixelsPerUnit * look.PixelsPerUnit > MostPixels)
            throw new InputException(
                $"the figure would have over {MostPixels / 1e6} million pixels; lower --dpi or --size"
            );
        if (Label.Unknown(look.Title ?? "") is { Length: > 0 } unknown)
            Log.Warning("The figures' fonts lack '{Letters:l}', so the title shows ? there", unknown);
        figure.SaveAs(path);
        Log.Information("Wrote {Path:l}", path);
    }
}
