using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Workers;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;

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
        var tunnel = new Option<bool>("--tunnel")
        {
            Hidden = true,
            Description = "The seed is on the input and output.",
        };
        Option[] needless = [Flags.Host(), Flags.Port(0, ""), Flags.Bind()];
        var wait = Flags.Whole(
            "--wait",
            "SECONDS",
            0,
            Flags.Year,
            600,
            "How long to go on calling a seed that does not answer."
        );
        var command = new Command("worker", "Solve points for a seed until its sweep is finished.")
        {
            seed,
            threads,
            wait,
            key,
            akka,
            tunnel,
        };
        foreach (var flag in needless)
        {
            flag.Hidden = true;
            command.Add(flag);
        }

        command.SetAction(
            (parsed, _) =>
            {
                var slots = parsed.GetValue(threads);
                ProcessLimits.Require(slots);
                var settings = NodeFlags.ReadAkka(parsed.GetValue(akka));
                foreach (var flag in needless.Where(flag => parsed.GetResult(flag) is { Implicit: false }))
                    Event
                        .UnusedFlag.Log()
                        .Warning("{Flag:l} is no longer needed, as a worker listens on nothing", flag.Name);
                if (parsed.GetValue(tunnel))
                    return Run(stop => TunnelWorker.Run(slots, settings, catalog, stop));

                var location = parsed.GetValue(seed) ?? throw new InputException("Option '--seed' is required.");
                var setup = new WorkerSetup(
                    location,
                    slots,
                    parsed.GetValue(key),
                    settings,
                    TimeSpan.FromSeconds(parsed.GetValue(wait))
                );
                return Run(async stop =>
                {
                    using var worker = new Worker(setup, catalog);
                    await worker.Run(stop);
                    Event.SweepFinished.Log().Information("The sweep is finished");
                });
            }
        );
        return command.WithExamples(
            "hmf worker --seed node01:4630",
            "hmf worker --seed results/sweep",
            "hmf worker --seed node01:4630 --threads 16 --key cluster.pfx --wait 3600"
        );
    }

    private static async Task<int> Run(Func<CancellationToken, Task> work)
    {
        using var interrupts = new Interrupts();
        try
        {
            await work(interrupts.Stop);
            return 0;
        }
        catch (Exception e)
            when (e is OperationCanceledException or IOException && interrupts.ExitCode is { } interrupted)
        {
            Event.SweepInterrupted.Log().Warning("Interrupted; the seed gives this worker's tiles to others");
            return interrupted;
        }
    }
}
