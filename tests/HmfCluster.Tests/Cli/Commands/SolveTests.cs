using System.Diagnostics;
using System.Text.Json.Nodes;
using HmfCluster.Cli.Solving;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

public sealed class SolveTests : IDisposable
{
    private const string Good = """{"id": "good", "method": "nlo", "m0": 0.7, "energy": -0.15}""";
    private const string Endless = """{"method": "vlasov-grid", "m0": 0.5, "energy": 0.1, "t_max": 100000}""";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_answer_is_what_hmf_point_prints_whether_it_is_solved_or_recalled()
    {
        string[] keys =
        [
            """ "method": "vlasov", "m0": 0.6, "energy": 0.05, "threshold": 0.7, "coupling_2": -0.2 """,
            """ "method": "vlasov", "family": "equilibrium", "energy": 0.1, "drive": -0.05, "field": 0.1 """,
            """ "method": "n-body", "m0": 0.3, "energy": 0.1, "particles": 200, "measure": ["lyapunov"] """,
            """ "method": "lo", "m0": 0.1, "energy": -0.4 """,
        ];
        string[] lines = [.. keys.Concat(keys).Select((text, id) => $"{{\"id\": {id}, {text}}}")];

        var solved = await Solve(lines, "--out", "out");

        Assert.Equal(solved.Order(), (await Solve(lines, "--out", "out")).Order());
        foreach (var (id, text) in keys.Index())
        {
            var sets = JsonNode
                .Parse($"{{{text}}}")
                .AsObject()
                .Select(key => $"--set={key.Key}={key.Value.ToJsonString()}");
            var printed = (await Programs.Hmf(folder, ["point", "--json", .. sets])).Expect(0).Output.Trim();
            Assert.All([id, id + keys.Length], one => Assert.Contains($"{{\"id\":{one},{printed[1..]}", solved));
        }
    }

    [Fact]
    public async Task Each_bad_line_is_refused_with_its_cause_and_the_next_is_served()
    {
        (string Line, string Cause)[] bad =
        [
            ("nonsense", "one JSON object"),
            ("""{"method": "lo",""", "not JSON"),
            ("""{"method": "lo", "m0": 2, "energy": 0}""", "m0 must be between"),
            ("""{"method": "lo", "m0": 1, "energy": 0, "dampng": 1}""", "did you mean 'damping'"),
            ("""{"method": "lo", "m0": 1, "M0": 1, "energy": 0}""", "given twice"),
            ("""{"method": "lo", "m0": 1, "energy": null}""", "cannot be null"),
            ("""{"method": "\ud800"}""", "faulty text"),
            ("""{"method": "vlasov", "m0": 1, "energy": 0, "p_table": "none.csv"}""", "none.csv"),
            ("""{"method": "vlasov", "m0": 1, "energy": 0, "p_table": "a\u0000.csv"}""", "no such file"),
            (new string('x', SolveRun.MostLineBytes + 1), "at most 1048576 bytes"),
        ];

        var answers = (await Solve([.. bad.Select(one => one.Line), "", Good]))
            .Select(line => JsonNode.Parse(line))
            .ToList();

        Assert.Equal([.. bad.Select(_ => "refused"), "ok"], answers.Select(answer => (string)answer["status"]));
        Assert.All(bad.Zip(answers), pair => Assert.Contains(pair.First.Cause, (string)pair.Second["note"]));
    }

    [Fact]
    public async Task A_sweep_and_requests_share_a_folder_and_each_others_results()
    {
        folder.Write("s.toml", "[[map]]\nname = 'a'\nmethod = 'nlo'\nm0 = 0.7\nenergy = [-0.15, 0]");
        await Solve([Good], "--out", "out");
        Assert.Contains("only the answers", (await Programs.Hmf(folder, "report", "out")).Expect(2).Log);
        (await Programs.Hmf(folder, "merge", "out", "--out", "copy")).Expect(0);

        Assert.Contains("1 to solve", (await Programs.Hmf(folder, "run", "s.toml", "--out", "copy")).Expect(0).Log);

        await Solve([Good], "--out", "copy");
        var status = (await Programs.Hmf(folder, "status", "copy")).Expect(0).Output;
        Assert.Matches("^finished[^$]*map a: 2/2[^$]*map nlo: requests: 1/1", status);
    }

    [UnixFact]
    public async Task It_shows_as_running_while_it_waits_and_ends_in_mid_point_when_its_reader_goes()
    {
        using var process = Start("--out", "out");
        await process.StandardInput.WriteLineAsync(Good);
        Assert.Contains("good", await process.StandardOutput.ReadLineAsync());
        Assert.StartsWith("running", (await Programs.Hmf(folder, "status", "out")).Output);
        await process.StandardInput.WriteLineAsync(Endless);

        process.StandardOutput.Close();

        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        Assert.Equal(141, process.ExitCode);
        Assert.StartsWith("finished: 1/1", (await Programs.Hmf(folder, "status", "out")).Output);
    }

    [Fact]
    public async Task More_requests_than_it_holds_at_once_are_each_answered_once()
    {
        const int Count = 45_000;
        var lines = Enumerable
            .Range(0, Count)
            .Select(id => $$"""{"id":{{id}},"method":"equilibrium","m0":0,"energy":{{id % 30_000}}e-5}""");

        var answers = await Solve([.. lines]);

        Assert.Equal(Enumerable.Range(0, Count), answers.Select(line => (int)JsonNode.Parse(line)["id"]).Order());
    }

    private Process Start(params string[] flags)
    {
        var start = Programs.StartInfo(folder, "hmf.dll", ["solve", .. flags]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        return Process.Start(start);
    }

    private async Task<string[]> Solve(string[] lines, params string[] flags)
    {
        using var process = Start(flags);
        var output = process.StandardOutput.ReadToEndAsync();
        await process.StandardInput.WriteAsync(string.Join("\r\n", lines));
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(4));
        Assert.Equal(0, process.ExitCode);
        return (await output).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
