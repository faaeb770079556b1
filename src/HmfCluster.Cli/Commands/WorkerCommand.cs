using System.CommandLine;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Workers;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using Serilog;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf worker</c>: lends this machine's cores to a seed.</summary>
internal static class WorkerCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var seed = Flags.Seed();
        var threads = Flags.Threads(least: 1);
        var key = Flags.Key();
        var akka = Flags.Akka();
        var host = Flags.Host("the address that leads to the seed");
        var bind = Flags.Bind();
        var port = Flags.Port(0, "The port that other nodes call; 0 picks a free one.");
        var wait = Flags.Whole(
            "--wait",
            "SECONDS",
            0,
            Flags.Year,
            600,
            "How long to go on calling a seed that does not answer."
        );
        seed.Required = true;
        var command = new Command("worker", "Solve points for a seed until its sweep is finished.")
        {
            seed,
            threads,
            wait,
            host,
            port,
            bind,
            key,
            akka,
        };
        command.SetAction(
            (parsed, _) =>
            {
                ProcessLimits.Require(parsed.GetValue(threads));
                var settings = AkkaSettings.Read(parsed.GetValue(akka));
                var setup = new WorkerSetup(
                    parsed.GetRequiredValue(seed),
                    NodeAddress.Choose(parsed.GetValue(host), parsed.GetValue(bind)),
                    Port: parsed.GetValue(port) > 0 ? parsed.GetValue(port) : settings.Port,
                    Slots: parsed.GetValue(threads),
                    KeyPath: parsed.GetValue(key) ?? ClusterKey.DefaultPath,
                    settings,
                    Wait: TimeSpan.FromSeconds(parsed.GetValue(wait))
                );
                return Run(setup, catalog);
            }
        );
        return command.WithExamples(
            "hmf worker --seed node01:4630",
            "hmf worker --seed node01:4630 --threads 16 --key cluster.pfx --wait 3600"
        );
    }

    private static async Task<int> Run(WorkerSetup setup, MethodCatalog catalog)
    {
        using var interrupts = new Interrupts();
        try
        {
            using var worker = new Worker(setup, catalog);
            await worker.Run(interrupts.Stop);
            Log.Information("The sweep is finished");
            return 0;
        }
        catch (Exception e)
            when (e is OperationCanceledException or IOException && interrupts.ExitCode is { } interrupted)
        {
            Log.Warning("Interrupted; the seed gives this worker's tiles to others");
            return interrupted;
        }
    }
}
