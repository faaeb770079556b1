using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Commands;
using HmfCluster.Cli.Limits;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;

namespace HmfCluster.Cli;

/// <summary>
/// Parses the command line, runs the command, and turns what it throws into a message and an exit code.
/// </summary>
internal static class HmfApp
{
    public static async Task<int> RunAsync(string[] args, MethodCatalog catalog)
    {
        Restart.IfLimited();
        using var tooLarge = ProcessLimits.SurviveTooLargeFiles();
        using var profile = StartupProfile.Start(args);
        using var logs = Logs.Start();
        var tidying = Interrupts.RemoveDraftsAtTheEnd();
        var root = new RootCommand("Maps non-equilibrium phase diagrams of the Hamiltonian mean field model.");
        HelpExamples.ShowIn(root.WithExamples("hmf init", "hmf run sweep.toml", "hmf seed --help"));
        foreach (var command in Commands(catalog))
            root.Add(command);

        // Read now: once a limit is reached, not even that may be possible.
        var tightLimits = ProcessLimits.TooLow(slots: 0);
        try
        {
            // Without a replacer, an argument that starts with @ is a name like any other.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw new InputException(parsed.Errors.Select(error => error.Message));
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception e)
        {
            var cause = e is AggregateException { InnerException: { } first } ? first : e;
            return Explain(cause is InputException || tightLimits.Count == 0 ? cause : new InputException(tightLimits));
        }
        finally
        {
            Array.ForEach(tidying, registration => registration.Dispose());
        }
    }

    public static ImmutableArray<Command> Commands(MethodCatalog catalog) =>
        [
            InitCommand.Create(),
            SweepCommands.Run(catalog),
            SweepCommands.Seed(catalog),
            WorkerCommand.Create(catalog),
            StatusCommand.Create(),
            ReportCommand.Create(catalog),
            PlotCommand.Create(catalog),
            CompareCommand.Create(catalog),
            MergeCommand.Create(catalog),
            PointCommand.Create(catalog),
            SolveCommand.Create(catalog),
            MethodsCommand.Create(catalog),
        ];

    private static int Explain(Exception e)
    {
        switch (e)
        {
            case InputException input:
                foreach (var message in input.Messages)
                    Event.Error.Log().Error("{Message:l}", message);
                return 2;
            case IOException or UnauthorizedAccessException:
                Event.Error.Log().Error(e, "{Message:l}", e.Message);
                return 1;
            case OutOfMemoryException:
                Event
                    .Error.Log()
                    .Error(e, "Out of memory: {Advice:l}. Every committed result is safe", ProcessLimits.MemoryAdvice);
                return 1;
            default:
                Event
                    .Error.Log()
                    .Fatal(
                        e,
                        "A fault in hmf: {Type:l}: {Message:l} (set HMF_DEBUG=1 for the stack trace)",
                        e.GetType().Name,
                        e.Message
                    );
                return 1;
        }
    }
}
