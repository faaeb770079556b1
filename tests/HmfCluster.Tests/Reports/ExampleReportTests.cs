using System.Text.RegularExpressions;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Reports;

/// <summary>Opens the reports of real sweeps, and holds their charts against print.</summary>
[Trait("Category", "Slow")]
public sealed partial class ExampleReportTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [ChromiumFact]
    public async Task Every_example_opens_on_what_its_commands_draw()
    {
        Dictionary<string, string> opening = [];
        await using var report = await ReportPage.Open(Report("first", Own("other-slider")).Path);
        foreach (var file in Directory.GetFiles(Path.Combine(Programs.Repository, "config"), "*.toml"))
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var (path, maps) = Report(name, Reduced(file));
            var check = new PrintCheck(report, maps);
            await report.GoTo(path);
            await check.AllCharts();
            Assert.NotEmpty(check.Tried);
            opening[name] = string.Join('\n', check.Tried);
        }

        Assert.Contains("state --x coupling --y energy", opening["three-phases"]);
        Assert.Contains("--column lyapunov", opening["lyapunov"]);
        Assert.Contains("--column frequency", opening["frequency"]);
        Assert.Contains("--x coupling", opening["dispute"]);
        Assert.Contains("--boundary waterbag", opening["transitions"]);
    }

    [ChromiumFact]
    public async Task Unequal_grids_other_keys_zeros_and_thermal_states_are_drawn_as_in_print()
    {
        (string Sweep, string Choices, string Expected)[] views =
        [
            ("refined-pair", "map=nlo&minus=lo", "--minus lo"),
            ("refined-pair", "map=lo&minus=nlo&zoom=m0_energy%3D0.2,0.7,0,0.2", "--x-range"),
            ("refined-pair", "map=eq&minus=nlo&x=energy&y=m0&log=on", "--x energy --y m0"),
            ("few-shared", "map=lb&minus=shifted", "--minus shifted"),
            ("other-slider", "map=plain&minus=varied&at=field%3D0.5&x=field&along=field", "--x field --y energy"),
            ("zero-on-log", "map=eq&at=field%3D0", "--map theory --map eq"),
            ("thermal-and-plain", "map=thermal", "--map thermal --map theory"),
            ("thermal-and-plain", "map=theory", "--map thermal --map theory"),
        ];
        await using var report = await ReportPage.Open(Report("other-slider", Own("other-slider")).Path);
        await report.Select("choice", "plain");
        Assert.Equal("", await report.Text("varied"));

        foreach (var (sweep, choices, expected) in views)
        {
            var (path, maps) = Report(sweep, Own(sweep));
            var check = new PrintCheck(report, maps);
            await report.GoTo(path, choices);
            await check.AllCharts();
            Assert.Contains(check.Tried, command => command.Contains(expected, StringComparison.Ordinal));
        }
    }

    private static string Own(string name) =>
        File.ReadAllText(
            Path.Combine(Programs.Repository, "tests", "HmfCluster.Tests", "Reports", "Sweeps", $"{name}.toml")
        );

    /// <summary>With a few values on each axis, short runs and small ensembles.</summary>
    private static string Reduced(string file)
    {
        static Axis Few(Axis axis) => Axis.FromValues(Spread.AtMost(4, axis.Values));
        var maps = SweepFile.Read(file, MethodCatalog.Standard).Maps;
        var text = ResolvedSweep.Text(
            new([
                .. maps.Select(map =>
                    map with
                    {
                        M0 = Few(map.M0),
                        Energy = Few(map.Energy),
                        Refine = Math.Min(map.Refine, 1),
                    }
                ),
            ])
        );
        var small = new Dictionary<string, int>
        {
            ["average_from"] = 10,
            ["t_max"] = 60,
            ["follow_until"] = 500,
            ["realisations"] = 2,
        };
        return Costly().Replace(text, key => $"{key.Groups[1]} = {small[key.Groups[1].Value]}");
    }

    [GeneratedRegex(@"^(average_from|t_max|follow_until|realisations) *= *[\d.eE+]+", RegexOptions.Multiline)]
    private static partial Regex Costly();

    private (string Path, ImmutableArray<MapStack> Maps) Report(string name, string sweep)
    {
        shop.Run(sweep, name);
        var maps = CheckpointReader.ReadMaps(shop.Folder[name], MethodCatalog.Standard);
        var path = shop.Folder[$"{name}/report.html"];
        HtmlReport.Write(path, name, maps, StatisticsTable.Empty);
        return (path, maps);
    }
}
