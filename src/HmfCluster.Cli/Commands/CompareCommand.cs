using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Reports;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf compare</c>: the differences between two sweeps.</summary>
internal static class CompareCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var first = new Argument<string>("FIRST") { Description = "A sweep's output folder." };
        var second = new Argument<string>("SECOND")
        {
            Description = "Another, whose maps are subtracted from their namesakes.",
        };
        var output = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "Where to write. [default: results/FIRST--SECOND]",
        };
        var command = new Command("compare", "Compare two sweeps on their shared points.") { first, second, output };
        command.SetAction(parsed =>
            Compare(parsed.GetRequiredValue(first), parsed.GetRequiredValue(second), parsed.GetValue(output), catalog)
        );
        return command.WithExamples(
            "hmf compare results/coarse results/fine",
            "hmf compare results/coarse results/fine --out check"
        );
    }

    private static void Compare(string first, string second, string? output, MethodCatalog catalog)
    {
        var firstMaps = CheckpointReader.ReadMaps(first, catalog);
        var secondMaps = CheckpointReader.ReadMaps(second, catalog);
        var firstName = ResultFolder.NameOf(first);
        var secondName = ResultFolder.NameOf(second);
        var folder = output ?? Path.Combine("results", firstName + MapName.Joint + secondName);
        ResultFolder.RequireNoSweep(folder);
        var comparisons = Pairing.Between(firstMaps, secondMaps);
        if (!comparisons.Any())
            throw new InputException(
                $"the maps of {first} and {second} share no physical point; coordinates must match exactly"
            );

        var files = new FileBatch();
        var sweeps = firstName == secondName ? (first, second) : (firstName, secondName);
        var statistics = ComparisonFiles.Write(
            folder,
            comparisons,
            files,
            Look.Screen.In([.. firstMaps, .. secondMaps]),
            sweeps
        );
        WarnOfMapsLeftOut(first, firstMaps, compared: statistics.Entries.Select(row => row.First));
        WarnOfMapsLeftOut(second, secondMaps, compared: statistics.Entries.Select(row => row.Second));

        files.Finish();
        Console.Write(File.ReadAllText(Path.Combine(folder, ComparisonFiles.Statistics)));
        Event.FileWritten.Log().Information("Wrote {Folder:l}", folder);
    }

    private static void WarnOfMapsLeftOut(string folder, ImmutableArray<MapStack> maps, IEnumerable<string> compared)
    {
        foreach (var name in maps.Select(map => map.Name).Except(compared))
            Event
                .Warning.Log()
                .Warning(
                    "Map {Name:l} of {Folder:l} is left out: no map of that name shares points with it",
                    name,
                    folder
                );
    }
}
