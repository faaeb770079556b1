using System.CommandLine;
using System.Net;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Seeds;
using HmfCluster.Actors.Workers;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf run</c> and <c>hmf seed</c>. They differ only in whether workers may join.</summary>
internal static class SweepCommands
{
    private delegate Task<int> Starter(ParseResult parsed, SweepRun run, SeedSetup setup);

    public static Command Run(MethodCatalog catalog) =>
        Create(
                "run",
                "Run a sweep here, and on any hosts. Running it again resumes.",
                catalog,
                takesCalls: false,
                (_, run, setup) => run.Execute(setup)
            )
            .WithExamples(
                "hmf run sweep.toml",
                "hmf run sweep.toml --out results/night --threads 4",
                "hmf run sweep.toml --ssh lab1,lab2/8",
                "hmf run sweep.toml --part 2/8",
                "hmf run sweep.toml --dry-run"
            );

    public static Command Seed(MethodCatalog catalog)
    {
        var host = Flags.Host();
        var bind = Flags.Bind();
        var key = Flags.Key();
        var port = Flags.Port(SeedLocation.DefaultPort, "The port that workers call; 0 picks a free one.");
        var command = Create(
            "seed",
            "Run a sweep that workers can join. Running it again resumes.",
            catalog,
            takesCalls: true,
            Serve
        );
        Array.ForEach<Option>([host, port, bind, key], command.Add);
        return command.WithExamples("hmf seed sweep.toml", "hmf seed sweep.toml --threads 0 --host node01 --port 5000");

        async Task<int> Serve(ParseResult parsed, SweepRun run, SeedSetup setup)
        {
            var address = NodeAddress.Choose(parsed.GetValue(host), parsed.GetValue(bind))
                ?? new(Network.OwnAddresses().FirstOrDefault(IPAddress.Loopback).ToString(), IPAddress.Any);
            using var listener = address.Listen(parsed.GetValue(port));
            var keyPath = parsed.GetValue(key);
            var own = new SeedAddressFile(
                Network.Spell(address.Host, ((IPEndPoint)listener.LocalEndpoint).Port),
                keyPath is null ? null : Path.GetFullPath(keyPath)
            );
            using var clusterKey = ClusterKey.LoadOrCreate(keyPath ?? ClusterKey.DefaultPath);
            return await run.Execute(setup with { Port = (listener, clusterKey) }, own);
        }
    }

    private static Command Create(
        string name,
        string description,
        MethodCatalog catalog,
        bool takesCalls,
        Starter start
    )
    {
        var file = new Argument<string>("SWEEP.toml") { Description = "The sweep file; 'hmf init' writes one." };
        var output = Flags.Path("--out", "DIR", "The output folder. Default: results/ and the sweep file's name.");
        var nodes = new NodeFlags();
        var part = Flags.Part();
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Print the points to solve, and the time and memory; write nothing.",
        };
        var noFigures = Flags.NoFigures();
        var progress = new Option<bool>("--progress")
        {
            Description = "Print the counts as lines of JSON, and stop if their reader goes away.",
        };
        var command = new Command(name, description) { file, output, part, dryRun, progress, noFigures };
        foreach (var flag in nodes.All)
            command.Add(flag);
        command.SetAction(
            async (parsed, _) =>
            {
                var setup = nodes.Read(parsed, takesCalls);
                if (!parsed.GetValue(dryRun))
                    ProcessLimits.Require(setup.Threads);
                var path = parsed.GetRequiredValue(file);
                var sweep = SweepFile.Read(path, catalog);

                var share = parsed.GetValue(part);
                var suffix = share is null ? "" : FormattableString.Invariant($"-part-{share.Number}-of-{share.Count}");
                var folder = parsed.GetValue(output)
                    ?? Path.Combine("results", Path.GetFileNameWithoutExtension(path) + suffix);
                if (File.Exists(folder))
                    throw new InputException($"{folder} is a file; --out names a folder");
                var run = new SweepRun(sweep, path, share, folder, catalog)
                {
                    PrintsProgress = parsed.GetValue(progress),
                    HasFigures = !parsed.GetValue(noFigures),
                };
                if (!parsed.GetValue(dryRun))
                    return await start(parsed, run, setup);
                DryRun.Print(sweep, folder, Math.Max(setup.Threads, 1), share);
                return 0;
            }
        );
        return command;
    }
}
