using System.CommandLine;
using HmfCluster.Core.Methods;
using HmfCluster.Reports;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Comparison;
using Serilog;

namespace HmfCluster.Cli;

/// <summary><c>hmf compare</c>: the differences between two sweeps.</summary>
internal static class CompareCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var first = new Argument<string>("FIRST") { Description = "A sweep's output folder." };
        var second = new Argument<string>("SECOND") { Description = "Another, whose maps are subtracted from their namesakes." };
        var output = new Option<string>("--out") { HelpName = "DIR", Description = "Where to write. [default: results/FIRST--SECOND]" };
        var command = new Command("compare", "Compare two sweeps on their shared points.") { first, second, output };
        command.SetAction(parsed =>
            Compare(parsed.GetRequiredValue(first), parsed.GetRequiredValue(second), parsed.GetValue(output), catalog));
        return command.WithExamples("hmf compare results/coarse results/fine", "hmf compare results/coarse results/fine --out check");
    }

    private static void Compare(string first, string second, string? output, MethodCatalog catalog)
    {
        var (firstMaps, secondMaps) = (CheckpointReader.ReadMaps(first, catalog), CheckpointReader.ReadMaps(second, catalog));
        var (a, b) = (ResultFolder.NameOf(first), ResultFolder.NameOf(second));
        var folder = output ?? Path.Combine("results", a + MapName.Joint + b);
        ResultFolder.RequireNoSweep(folder);
        var comparisons = Pairing.Between(firstMaps, secondMaps);
        if (!comparisons.Any())
            throw new InputException($"the maps of {first} and {second} share no physical point; coordinates must match exactly");

        var blocked = new BlockedFiles();
        var statistics = ComparisonFiles.Write(folder, comparisons, blocked, a == b ? (first, second) : (a, b));
        foreach (var (maps, column, place) in new[] { (firstMaps, 0, first), (secondMaps, 1, second) })
        {
            foreach (var name in maps.Select(map => map.Map.Name).Except(statistics.Select(row => row[column])))
                Log.Warning("Map {Name:l} of {Folder:l} is left out: no map of that name shares points with it", name, place);
        }

        blocked.ThrowIfAny();
        Console.Write(File.ReadAllText(Path.Combine(folder, ComparisonFiles.Statistics)));
        Log.Information("Wrote {Folder:l}", folder);
    }
}
