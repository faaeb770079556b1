using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.Merging;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf merge</c>: one sweep from several that ran apart.</summary>
internal static class MergeCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var inputs = new Argument<string[]>("DIR")
        {
            Description = "The output folders to join. A name may have * and ?.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = Flags.Path("--out", "DIR", "The folder for the merged checkpoint, its tables and its figures.");
        output.Required = true;
        var noFigures = Flags.NoFigures();
        var command = new Command("merge", "Join the results of several sweeps. Their folders are not changed.")
        {
            inputs,
            output,
            noFigures,
        };
        command.SetAction(parsed =>
            Merge(
                parsed.GetRequiredValue(inputs),
                parsed.GetRequiredValue(output),
                !parsed.GetValue(noFigures),
                catalog
            )
        );
        return command.WithExamples("hmf merge results/laptop results/cluster --out results/whole");
    }

    private static void Merge(string[] patterns, string output, bool hasFigures, MethodCatalog catalog)
    {
        string[] inputs = [.. patterns.SelectMany(Wildcards.Folders)];
        ResultFolder.RequireFolder(output);
        if (inputs.Any(input => ResultFolder.AreSame(input, output)))
            throw new InputException(
                $"--out {output} is one of the inputs, which a merge never changes; name another folder"
            );

        var merge = new CheckpointMerge();
        var maps = merge.Run(inputs, output, catalog, Logs.Warn, beforeWriting: (earlier, merged) =>
            SupersededOutput.MoveAside(output, earlier, merged, catalog, hasFigures)
        );
        Event
            .Merged.Log()
            .Information(
                "Merged {Rows} results of {Inputs} folder(s) into {Folder:l}",
                merge.Rows,
                inputs.Length,
                output
            );
        if (merge.ConflictsPath is { } table)
        {
            Event
                .Warning.Log()
                .Warning(
                    "{Count} result(s) conflict: the same settings and point, but another value. "
                        + "The first is kept; both are in {Path:l}",
                    merge.Conflicts,
                    table
                );
        }

        // The folders of hmf solve have results, but no maps.
        if (!maps.IsEmpty)
            ResultFolder.Write(output, maps, hasFigures);
        if (CheckpointReader.ReadUnusedSaves(output) is { } unused)
            Logs.Warn(unused);
        var unfinished = maps.Sum(map => map.UnfinishedCount);
        if (unfinished > 0)
            Event
                .Warning.Log()
                .Warning(
                    "{Count} points are unfinished; run the folder's sweep.resolved.toml with this --out to solve them",
                    unfinished
                );
    }
}
