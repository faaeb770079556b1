using System.CommandLine;
using System.Net;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf run</c> and <c>hmf seed</c>. They differ only in whether workers may join.</summary>
internal static class SweepCommands
{
    private delegate Task<int> Starter(ParseResult parsed, SweepRun run, int slots, AkkaSettings settings);

    public static Command Run(MethodCatalog catalog) =>
        Create("run", "Run a sweep on this machine. Running it again resumes.", catalog, leastThreads: 1, RunAlone)
            .WithExamples(
                "hmf run sweep.toml",
                "hmf run sweep.toml --out results/night --threads 4",
                "hmf run sweep.toml --part 2/8",
                "hmf run sweep.toml --dry-run"
            );

    public static Command Seed(MethodCatalog catalog)
    {
        var host = Flags.Host("this machine's main address");
        var bind = Flags.Bind();
        var key = Flags.Key();
        var port = Flags.Port(Flags.DefaultPort, "The port that workers call; 0 picks a free one.");
        var command = Create(
            "seed",
            "Run a sweep that workers can join. Running it again resumes.",
            catalog,
            leastThreads: 0,
            Serve
        );
        Array.ForEach<Option>([host, port, bind, key], command.Add);
        return command.WithExamples("hmf seed sweep.toml", "hmf seed sweep.toml --threads 0 --host node01 --port 5000");

        async Task<int> Serve(ParseResult parsed, SweepRun run, int slots, AkkaSettings settings)
        {
            var address = NodeAddress.Choose(parsed.GetValue(host), parsed.GetValue(bind))
                ?? new(Network.OwnAddresses().FirstOrDefault(IPAddress.Loopback).ToString(), IPAddress.Any);
            using var listener = address.Listen(parsed.GetValue(port));
            var keyPath = parsed.GetValue(key);
            var workerCommand =
                $"hmf worker --seed {address.Host}:{((IPEndPoint)listener.LocalEndpoint).Port}"
                + (keyPath is null ? "" : $" --key {Shell.Quote(Path.GetFullPath(keyPath))}");
            using var clusterKey = ClusterKey.LoadOrCreate(keyPath ?? ClusterKey.DefaultPath);
            return await run.Execute(new(address, settings.Port, slots, clusterKey, settings), listener, workerCommand);
        }
    }

    private static async Task<int> RunAlone(ParseResult _, SweepRun run, int slots, AkkaSettings settings)
    {
        using var key = ClusterKey.Ephemeral();
        return await run.Execute(new(NodeAddress.Loopback, settings.Port, slots, key, settings));
    }

    private static Command Create(
        string name,
        string description,
        MethodCatalog catalog,
        int leastThreads,
        Starter start
    )
    {
        var file = new Argument<string>("SWEEP.toml") { Description = "The sweep file; 'hmf init' writes one." };
        var output = Flags.Path("--out", "DIR", "The output folder. Default: results/ and the sweep file's name.");
        var threads = Flags.Threads(leastThreads);
        var akka = Flags.Akka();
        var part = Flags.Part();
        var saveEvery = Flags.Whole(
            "--save-every",
            "SECONDS",
            1,
            Flags.Year,
            600,
            "How often a running realisation is saved."
        );
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Print the points to solve, and the time and memory; write nothing.",
        };
        var command = new Command(name, description) { file, output, threads, saveEvery, part, dryRun, akka };
        command.SetAction(
            async (parsed, _) =>
            {
                if (!parsed.GetValue(dryRun))
                    ProcessLimits.Require(parsed.GetValue(threads));
                var path = parsed.GetRequiredValue(file);
                var sweep = SweepFile.Read(path, catalog);
                var settings = AkkaSettings.Read(parsed.GetValue(akka));
                var share = parsed.GetValue(part);
                var suffix = share is null ? "" : FormattableString.Invariant($"-part-{share.Number}-of-{share.Count}");
                var folder = parsed.GetValue(output)
                    ?? Path.Combine("results", Path.GetFileNameWithoutExtension(path) + suffix);
                if (File.Exists(folder))
                    throw new InputException($"{folder} is a file; --out names a folder");
                var run = new SweepRun(sweep, share, folder, catalog, TimeSpan.FromSeconds(parsed.GetValue(saveEvery)));
                if (!parsed.GetValue(dryRun))
                    return await start(parsed, run, parsed.GetValue(threads), settings);
                DryRun.Print(sweep, folder, Math.Max(parsed.GetValue(threads), 1), share);
                return 0;
            }
        );
        return command;
    }
}
