using HmfCluster.Actors.Seeds;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Merging;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Tests.Harness;

/// <summary>Runs and merges real sweeps on real checkpoints, but in this process and without figures.</summary>
internal sealed class Workshop : IDisposable
{
    private readonly Dictionary<string, int> texts = [];

    public ScratchFolder Folder { get; } = new();

    public List<string> Warnings { get; } = [];

    /// <summary>Writes a sweep file, unless there is one with this text, and gives its time.</summary>
    public DateTimeOffset Edit(string sweepText) =>
        DateTimeOffset.UnixEpoch.AddHours(texts.TryAdd(sweepText, texts.Count) ? texts.Count - 1 : texts[sweepText]);

    /// <summary>Gives what it solved. It stops after so many batches.</summary>
    public List<(string Definition, GridPoint Point)> Run(
        string sweepText,
        string name,
        Part part = null,
        int batches = int.MaxValue
    )
    {
        var edited = Edit(sweepText);
        var sweep = SweepFile.Parse(sweepText, Folder["sweep.toml"], MethodCatalog.Standard);
        using var writer = CheckpointWriter.Open(Folder[name], Warnings.Add);
        var resumption = writer.Resume(sweep);
        var store = new Store(writer);
        var start = Scheduler.CatchUp(Schedule.Start(sweep, resumption.Known, part), store.Recall);
        var plan = start.Plan;
        writer.Begin(resumption, new(plan.Progress, [], null, Part: part, SweepEdited: edited));

        var queue = new Queue<Batch>(start.Queue);
        List<SolvedPoint> all = [];
        for (var done = 0; done < batches && queue.TryDequeue(out var batch); done++)
        {
            var method = batch.Method;
            var found = batch.MayBeStored ? store.Recall(batch).Found : [];
            ImmutableArray<SolvedPoint> solved =
            [
                .. batch
                    .Points.ToArray()
                    .Except(found.Select(one => one.Point))
                    .Select(point => new SolvedPoint(method, point, method.Solve(point))),
            ];
            (plan, var more) = plan.Record(method.Key, [.. found, .. solved]);
            more.ToList().ForEach(queue.Enqueue);
            all.AddRange(solved);
        }

        writer.Commit(all, new(plan.Progress, [], null, Part: part, SweepEdited: edited));
        writer.Finish();
        return all.ConvertAll(one => (one.Method.Definition, one.Point));
    }

    /// <summary>Runs one of two parts, stops the other, merges both, and finishes from the resolved file.</summary>
    public void RunInStoppedParts(string sweepText, string name)
    {
        Run(sweepText, "one", new(1, 2));
        Run(sweepText, "two", new(2, 2), batches: 1);
        Merge(name, "one", "two");
        var merged = CheckpointReader.ReadMaps(Folder[name], MethodCatalog.Standard);
        Run(ResolvedSweep.Text(MapStack.SweepOf(merged)), name);
    }

    public void Merge(string output, params IEnumerable<string> names) =>
        new CheckpointMerge().Run(
            names.Select(name => Folder[name]),
            Folder[output],
            MethodCatalog.Standard,
            Warnings.Add
        );

    /// <summary>The lines of every table of a folder, each after its map's name.</summary>
    public List<string> Tables(string name)
    {
        var maps = CheckpointReader.ReadMaps(Folder[name], MethodCatalog.Standard);
        foreach (var map in maps)
            MapTable.Write(Folder[name], map);
        return
        [
            .. maps.SelectMany(
                map => File.ReadLines(Folder[$"{name}/{map.Name}.csv"]),
                (map, line) => $"{map.Name}: {line}"
            ),
        ];
    }

    public void Dispose() => Folder.Dispose();
}
