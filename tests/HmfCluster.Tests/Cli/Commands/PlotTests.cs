using System.Xml.Linq;
using HmfCluster.Reports.Views;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Tests.Harness;
using SkiaSharp;

namespace HmfCluster.Tests.Cli.Commands;

/// <summary>From a sweep's folder to other programs.</summary>
public class PlotTests(SolvedSweep sweep) : IClassFixture<SolvedSweep>
{
    private const string Title = "<b>$5 & 50%</b> (a)";

    [PopplerFact]
    public async Task A_PDF_has_the_size_asked_for_and_its_labels_as_text_in_embedded_fonts()
    {
        (
            await Plot("--m0", "0.7", "--column", "temperature", "--size", "8.6x7", "--title", Title, "--out", "a.pdf")
        ).Expect(0);

        var text = await Poppler("pdftotext", "a.pdf", "-");
        Assert.All([Title, "temperature", "square", "cut", "ε"], label => Assert.Contains(label, text));
        Assert.Matches(@"Page size: +24[34](\.\d+)? x 19[89](\.\d+)? pts", await Poppler("pdfinfo", "a.pdf"));
        Assert.DoesNotContain(" no ", await Poppler("pdffonts", "a.pdf"));
    }

    [Fact]
    public async Task A_title_stays_text_in_an_SVG()
    {
        (await Plot("--map", "square", "--column", "state", "--title", Title, "--out", "b.svg")).Expect(0);

        var svg = XDocument.Load(sweep.Folder["b.svg"]);
        Assert.Contains("oscillating", svg.Root.Value);
        Assert.Contains("<b>$5", svg.Root.Value);
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "b");
    }

    [Fact]
    public async Task A_PNG_has_the_pixels_of_its_size_and_a_name_matches_in_either_spelling()
    {
        (
            await Plot("--map", "caf\u00e9 (1)", "--log", "--size", "10.16x7.62", "--dpi", "100", "--out", "c.png")
        ).Expect(0);

        using var picture = SKBitmap.Decode(sweep.Folder["c.png"]);
        Assert.Equal((400, 300), (picture.Width, picture.Height));

        // 3937 dots to the metre, both ways.
        Assert.Contains("7048597300000F6100000F6101", Convert.ToHexString(File.ReadAllBytes(sweep.Folder["c.png"])));
    }

    [PopplerFact]
    public async Task Only_a_heatmap_has_pixels_and_those_follow_the_dpi()
    {
        (await Plot("--m0", "0.7", "--size", "45x45", "--out", "large.pdf")).Expect(0);
        (await Plot("--map", "square", "--dpi", "72", "--out", "coarse.pdf")).Expect(0);

        Assert.DoesNotContain(" image ", await Poppler("pdfimages", "-list", "large.pdf"));
        Assert.Matches(" 72 +72 ", await Poppler("pdfimages", "-list", "coarse.pdf"));
    }

    [PopplerFact]
    public async Task Each_panel_of_a_point_is_drawn_with_the_theories_that_were_picked()
    {
        string[] point = ["--m0", "0.8", "--energy", "0", "--set", "t_max=30", "--out", "inside"];
        (await Programs.Hmf(sweep.Folder, ["point", "--method", "vlasov-markers", .. point])).Expect(0);
        var stored = PointArchive.Read(sweep.Folder["inside/point.h5"]);
        foreach (var panel in PointView.Panels)
            new PointView(stored, new(), Theories: null).Draw(panel).SaveAs(sweep.Folder[$"{panel}.pdf"]);

        string[] flags = ["--panel", "energy", "--theory", "pendula", "--x-label", "$e/epsilon$", "--out", "e.pdf"];
        (await Programs.Hmf(sweep.Folder, ["plot", "inside", .. flags])).Expect(0);

        Assert.Contains("lynden-bell", await Poppler("pdftotext", "energy.pdf", "-"));
        var text = await Poppler("pdftotext", "e.pdf", "-");
        Assert.All(["pendula", "e/ε"], label => Assert.Contains(label, text));
        Assert.DoesNotContain("lynden-bell", text);
    }

    [Theory]
    [InlineData("--map sqare", "did you mean 'square'? (valid: square,")]
    [InlineData("--column heat", "unknown column 'heat' (valid: m_qss,")]
    [InlineData("--map varied --at field=0.2", "no slice at field = 0.2 (valid: 0, 0.3)")]
    [InlineData("--at index=1", "(valid: family, field)")]
    [InlineData("--m0 0.68", "the nearest is --m0 0.7")]
    [InlineData("--map square --column beta", "unknown column 'beta'")]
    [InlineData("--column state --log", "need a column of numbers")]
    [InlineData("--log --range 0,1", "a range that begins above 0")]
    [InlineData("--x heat", "unknown axis 'heat' (valid: m0, energy, u, family, field)")]
    [InlineData("--x energy --y u", "the same axis")]
    [InlineData("--map square --x energy --x-log", "energy has values below 0")]
    [InlineData("--panel energy", "needs a folder that 'hmf point --out' wrote")]
    [InlineData("--range 1,0", "two rising numbers")]
    public async Task A_wrong_choice_is_answered_with_the_right_ones(string flags, string message)
    {
        var log = (await Plot([.. flags.Split(' '), "--out", "never.pdf"])).Expect(2).Log;

        Assert.Contains(message, log);
        Assert.False(File.Exists(sweep.Folder["never.pdf"]));
    }

    [PythonFact]
    public async Task Xarray_finds_each_cell_of_each_table_by_its_coordinates()
    {
        const string script = """
            import json, pandas as pd, xarray as xr
            for name in ["square", "cut", "varied"]:
                ds = xr.open_dataset(f"out/{name}.nc")
                table = pd.read_csv(f"out/{name}.csv", float_precision="round_trip")
                assert set(table.columns) == set(ds.variables), name
                for row in table.to_dict("records"):
                    cell = ds.sel({key: row[key] for key in ds.m_qss.dims})
                    for column in ds.data_vars:
                        value = cell[column].item()
                        if "flag_meanings" in ds[column].attrs and value == value:
                            value = ds[column].flag_meanings.split()[int(value)]
                        is_empty = pd.isna(row[column]) and (value == "" or value != value)
                        assert is_empty or value == row[column], (name, column, row)
                print(*ds.m_qss.dims, len(table), json.loads(ds.settings).get("t_max"))
            """;

        var python = await Programs.Run(
            new(PythonFactAttribute.Python, ["-c", script]) { WorkingDirectory = sweep.Folder.Root }
        );

        Assert.Equal(
            "m0 energy 9 300\nm0 energy 3 None\nm0 energy family field 36 None\n",
            python.Expect(0).Output.ReplaceLineEndings("\n")
        );
    }

    private Task<Finished> Plot(params string[] flags) => Programs.Hmf(sweep.Folder, ["plot", "out", .. flags]);

    private async Task<string> Poppler(string program, params string[] args) =>
        (await Programs.Run(new(program, args) { WorkingDirectory = sweep.Folder.Root })).Expect(0).Output;

    private sealed class PopplerFactAttribute() : NeedsFactAttribute(Tools.OnPath("pdftotext").Any(), "Poppler");
}
