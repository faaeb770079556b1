using System.CommandLine;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using Serilog;

namespace HmfCluster.Cli;

/// <summary>Parses the command line, runs the command, and turns what it throws into a message and an exit code.</summary>
internal static partial class HmfApp
{
    public static async Task<int> RunAsync(string[] args, MethodCatalog catalog)
    {
        Log.Logger = new LoggerConfiguration()
            .WriteTo.Console(formatProvider: System.Globalization.CultureInfo.InvariantCulture, standardErrorFromLevel: 0).CreateLogger();
        var root = new RootCommand("Maps non-equilibrium phase diagrams of the Hamiltonian mean field model.");
        AddFileCommands(root, catalog);
        AddReportCommands(root, catalog);
        try
        {
            var parsed = root.Parse(args);
            return parsed.Errors.Count > 0
                ? throw new InputException(parsed.Errors.Select(error => error.Message))
                : await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InputException e)
        {
            foreach (var message in e.Messages)
                Log.Error("{Message:l}", message);
            return 2;
        }
    }

    static partial void AddFileCommands(RootCommand root, MethodCatalog catalog);

    static partial void AddReportCommands(RootCommand root, MethodCatalog catalog);
}
