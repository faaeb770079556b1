using System.CommandLine;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Solving;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf solve</c>: answers requests for single points, for a program in any language.</summary>
internal static class SolveCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var output = Flags.Path("--out", "DIR", "Keep the results in this folder's checkpoint, and reuse those there.");
        var nodes = new NodeFlags();
        var command = new Command("solve", "Read a point a line as JSON, and print each answer once it is solved.")
        {
            output,
        };
        foreach (var flag in nodes.All)
            command.Add(flag);
        command.SetAction(
            (parsed, _) =>
            {
                var setup = nodes.Read(parsed, takesCalls: false);
                ProcessLimits.Require(setup.Threads);
                var folder = parsed.GetValue(output);
                if (File.Exists(folder))
                    throw new InputException($"{folder} is a file; --out names a folder");
                return new SolveRun(setup, catalog).Execute(folder);
            }
        );
        return command.WithExamples(
            "hmf solve < requests.jsonl > answers.jsonl",
            "hmf solve --out results/fit --ssh lab1,lab2"
        );
    }
}
