using System.CommandLine;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage;

namespace HmfCluster.Cli.Commands;

/// <summary>The flags of <c>hmf plot</c> that say how a figure looks, whatever it shows.</summary>
internal sealed class LookFlags
{
    private readonly AxisFlags x = new("--x-", "the horizontal axis");
    private readonly AxisFlags y = new("--y-", "the vertical axis");
    private readonly AxisFlags values = new("--", "the colours, or of the height of curves");

    private readonly Option<double[]> size = Flags.Numbers(
        "--size",
        "WIDTHxHEIGHT",
        "In cm. Text keeps its size. Default: 8.6 wide, and as high as it needs.",
        "WIDTHxHEIGHT, each from 3 to 100 cm, such as 8.6x6",
        sides => sides is [>= 3 and <= 100, >= 3 and <= 100],
        separator: 'x'
    );

    private readonly Option<int> dpi = Flags.Whole(
        "--dpi",
        "N",
        30,
        2400,
        600,
        "Of a PNG, and of the heatmaps in a PDF or an SVG."
    );

    private readonly Option<string> title = Flags.Text(
        "--title",
        "TEXT",
        "In place of the figure's own. Between $ signs it takes _, ^ and Greek names."
    );

    private readonly Option<bool> noTitle = new("--no-title") { Description = "Leave the title out." };

    private readonly Option<bool> noMarks = new("--no-marks")
    {
        Description = "Do not mark doubtful and undecided points.",
    };

    private readonly Option<string[]> legend = Flags.Texts(
        "--legend",
        "TEXT",
        "The words of the legend's entries, in order. Repeat it for each; an empty one drops its entry."
    );

    public Option<bool> NoLines { get; } = new("--no-lines") { Description = "Leave out the guides across a plane." };

    public Option<bool> Letters { get; } = new("--letters") { Description = "Mark the panels (a), (b) and so on." };

    public Option<bool> XLog => x.Log;

    public IEnumerable<Option> All =>
        [
            values.Range,
            values.Log,
            x.Range,
            x.Log,
            x.Label,
            y.Range,
            y.Log,
            y.Label,
            title,
            noTitle,
            noMarks,
            NoLines,
            legend,
            Letters,
            size,
            dpi,
        ];

    /// <exception cref="InputException">Two of them contradict each other.</exception>
    public Look Read(ParseResult parsed)
    {
        var typedTitle = parsed.GetValue(title) is { } text ? Markup.Typed(text) : null;
        if (parsed.GetValue(noTitle) && typedTitle is { Length: > 0 })
            throw new InputException("give --title or --no-title, not both");
        return Look.Print with
        {
            Size = parsed.GetValue(size) is [var width, var height]
                ? new((float)width * Look.UnitsPerCentimetre, (float)height * Look.UnitsPerCentimetre)
                : null,
            PixelsPerUnit = parsed.GetValue(dpi) / Figure.UnitsPerInch,
            Title = parsed.GetValue(noTitle) ? "" : typedTitle,
            X = x.Read(parsed),
            Y = y.Read(parsed),
            Values = values.Read(parsed),
            MarksDoubt = !parsed.GetValue(noMarks),
            HasGuides = !parsed.GetValue(NoLines),
            HasLetters = parsed.GetValue(Letters),
            LegendTexts = [.. (parsed.GetValue(legend) ?? []).Select(Markup.Typed)],
        };
    }

    private sealed class AxisFlags(string prefix, string what)
    {
        public Option<double[]> Range { get; } =
            Flags.Numbers(
                $"{prefix}range",
                "LOW,HIGH",
                $"The span of {what}.",
                "two rising numbers, such as 0,0.5",
                ends =>
                    ends is [> -1e30 and var low, < 1e30 and var high]
                    && high - low > 1e-12 * Math.Max(1e-18, Math.Abs(high))
            );

        public Option<bool> Log { get; } = new($"{prefix}log") { Description = "Make that span logarithmic." };

        public Option<string> Label { get; } = Flags.Text($"{prefix}label", "TEXT", $"The label of {what}.");

        public AxisLook Read(ParseResult parsed) =>
            new(
                parsed.GetValue(Range) is [var low, var high] ? (low, high) : null,
                parsed.GetValue(Log),
                parsed.GetValue(Label) is { } text ? Markup.Typed(text) : null
            );
    }
}
