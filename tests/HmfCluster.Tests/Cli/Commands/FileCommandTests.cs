using System.Globalization;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

public sealed class FileCommandTests : IDisposable
{
    private const string TwoTheories = "method = 'lo'\n[[map]]\nname = 'spare'\nmethod = 'nlo'";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Point_prints_the_closed_form_as_json()
    {
        var finished = await Hmf("point --method lo --m0 .9 --energy -0.3 --json --set name=x");
        var result = JsonDocument.Parse(finished.Expect(0).Output).RootElement;
        Assert.Equal(
            "m0,energy,m_qss,m_std,error,energy_drift,status,note,"
                + "state,m_net,m_abs,m_abs_error,m2_abs,temperature,kurtosis",
            string.Join(',', result.EnumerateObject().Select(p => p.Name))
        );
        Assert.Equal(
            ["-0.3", "null", "\"ok\""],
            ((string[])["energy", "m_std", "status"]).Select(k => result.GetProperty(k).GetRawText())
        );
        Assert.Equal((1 + Math.Sqrt(2.8)) / 3, result.GetProperty("m_qss").GetDouble(), 1e-6);
    }

    [Fact]
    public async Task Point_writes_its_series()
    {
        (await Hmf("point --method lo --m0 0.9 --energy -0.3 --series m.csv --set damping=[0.5]")).Expect(0);

        var series = File.ReadLines(folder["m.csv"]).Take(4).Select(line => line.Split(',')).ToList();
        Assert.Equal(["t", "0", "0.5", "1"], series.Select(row => row[0]));
        var expected = Method.Create("lo", ("damping", 0.5)).Trace(new(0.9m, -0.3m)).Series[1].Values[2];
        Assert.Equal(("m", expected), (series[0][1], double.Parse(series[3][1], CultureInfo.InvariantCulture)));
    }

    [Fact]
    public async Task Point_out_draws_what_the_method_has_and_leaves_no_older_figure()
    {
        (
            await Hmf(
                "point --method vlasov-markers --family gaussian --m0 0.6 --energy 0.1 "
                    + "--set t_max=20 --set average_from=10 --out p"
            )
        ).Expect(0);
        Assert.Equal(
            "distributions.png distributions.svg point.h5 series.csv series.png series.svg snapshots.png snapshots.svg",
            string.Join(' ', Files("p"))
        );
        Assert.Contains("unphysical", (await Hmf("point --method nlo --m0 0 --energy -0.1 --out p")).Expect(0).Output);
        Assert.Equal(["point.h5", "series.csv"], Files("p"));
    }

    [Fact]
    public async Task Point_names_every_fault_with_its_option()
    {
        var finished = await Hmf(
            "point --method vlasov-markers --m0 0,5 --family gausian --set dt "
                + "--set t_mx=3 --set p_table=none.csv --set x=[1"
        );
        Assert.All(
            [
                "--energy is required",
                "--m0: m0 must be a number, not the text \"0,5\"",
                "--family: unknown family 'gausian'; did you mean 'gaussian'?",
                "--set dt: expected KEY=VALUE",
                "did you mean 't_max'?",
                "none.csv: no such file",
                "--set x=[1: this is not a TOML value",
            ],
            message => Assert.Contains(message, finished.Expect(2).Log)
        );
        Assert.Empty(finished.Output);
    }

    [Fact]
    public async Task Init_writes_a_sweep_whose_comments_are_valid_keys()
    {
        (await Hmf("init")).Expect(0);
        var starter = await File.ReadAllTextAsync(folder["sweep.toml"]);
        var uncommented = System.Text.RegularExpressions.Regex.Replace(starter, @"(?m)^# (\w+ += )", "$1");
        Assert.NotEqual(starter, uncommented);
        var sweep = SweepFile.Read(folder.Write("sweep.toml", uncommented), MethodCatalog.Standard);
        Assert.Equal(["lo", "nlo", "vlasov"], sweep.FirstSlices.Select(map => map.Method.Name));
    }

    [Fact]
    public async Task Init_never_overwrites()
    {
        folder.Write("sweep.toml", "mine");

        Assert.Contains("already exists", (await Hmf("init")).Expect(2).Log);
        Assert.Equal("mine", await File.ReadAllTextAsync(folder["sweep.toml"]));
    }

    [UnixFact]
    public async Task Init_offers_a_command_that_a_shell_takes_as_it_is() =>
        Assert.EndsWith(@"hmf run 'it'\''s$1.toml'", (await Hmf("init it's$1.toml")).Expect(0).Log.TrimEnd());

    [Fact]
    public async Task Report_rebuilds_every_file_from_the_checkpoint()
    {
        await Run("a", TwoTheories);
        var written = Files("a")
            .Where(name =>
                !name.StartsWith("checkpoint", StringComparison.Ordinal)
                && !name.StartsWith("logs", StringComparison.Ordinal)
                && name is not ("sweep.resolved.toml" or ".receipt")
            )
            .ToDictionary(name => name, name => File.ReadAllBytes(folder[$"a/{name}"]));
        Assert.Superset(
            new HashSet<string>
            {
                "theory.csv",
                "theory.png",
                "maps.h5",
                "report.html",
                "boundaries/spare.csv",
                "theory/reflected-potential.svg",
                "theory/nlo-initial-magnetisation.png",
                "comparisons/statistics.csv",
                "comparisons/spare--theory/histogram.svg",
            },
            written.Keys.ToHashSet()
        );
        written.Keys.ToList().ForEach(name => File.Delete(folder[$"a/{name}"]));
        (await Hmf("report a")).Expect(0);
        Assert.All(written, file => Assert.Equal(file.Value, File.ReadAllBytes(folder[$"a/{file.Key}"])));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Compare_measures_the_namesakes_of_two_sweeps()
    {
        await Run("a", TwoTheories);
        await Run("b", "method = 'nlo'\nm0 = [0.9, 1]");

        var compared = (await Hmf("compare a b")).Expect(0);
        var cold = compared.Output.Split('\n')[1].Split(',');
        Assert.Equal(["theory", "theory", "cold", "1"], cold[..4]);
        var expected = (1 + Math.Sqrt(2.8)) / 3 - Method.Create("nlo").Solve(new(0.9m, -0.3m)).MQss.Value;
        Assert.Equal(expected, double.Parse(cold[6], CultureInfo.InvariantCulture), 1e-6);
        Assert.Contains("spare", compared.Log);
        Assert.Equal(3, File.ReadAllLines(folder["results/a--b/theory--theory/differences.csv"]).Length);
    }

    [Fact]
    public async Task Compare_does_not_write_into_a_sweeps_folder()
    {
        File.Copy(Fixtures.Checkpoint(1), folder["checkpoint.db"]);

        Assert.Contains("holds a sweep's results", (await Hmf("compare . . --out .")).Expect(2).Log);
    }

    [Fact]
    public async Task Report_names_a_folder_that_is_missing() =>
        Assert.Contains("nowhere", (await Hmf("report nowhere")).Expect(2).Log);

    private async Task Run(string name, string keys)
    {
        folder.Write(
            $"{name}.toml",
            $"[grid]\nm0 = [0.8, 0.9]\nenergy = [-0.3, 0.4]\n[[map]]\nname = 'theory'\n{keys}"
        );
        (await Hmf($"run {name}.toml --out {name}")).Expect(0);
    }

    private string[] Files(string name) =>
        [
            .. Directory
                .GetFiles(folder[name], "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(folder[name], path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];

    private Task<Finished> Hmf(string command)
    {
        var start = Programs.StartInfo(folder, "hmf.dll", command.Split(' '));
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        return Programs.Run(start);
    }

    [Theory]
    [InlineData("--method pendula --set theta_table='table.csv' --set p_table='table.csv'")]
    [InlineData("--method vlasov --family thermal --set t_max=3")]
    public async Task A_processor_without_fused_multiplication_gives_the_same_digits(string flags)
    {
        folder.Write("table.csv", "x,density\n-1,0\n-0.3,0.7\n0,1\n0.3,0.7\n1,0\n");
        string[] args = ["point", "--m0", "0.6", "--energy", "0.05", .. flags.Split(' ')];
        var plain = Programs.StartInfo(folder, "hmf.dll", args);
        plain.Environment["DOTNET_EnableAVX2"] = "0";

        var usual = (await Programs.Hmf(folder, args)).Expect(0);

        Assert.Equal(usual.Output, (await Programs.Run(plain)).Expect(0).Output);
        Assert.DoesNotContain("skipped", usual.Log, StringComparison.OrdinalIgnoreCase);
    }
}
