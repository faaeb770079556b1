using System.Diagnostics;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Seeds;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.Saves;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Sweeping;

/// <summary>One run of a sweep in a folder: resume, solve, write the results.</summary>
internal sealed class SweepRun(Sweep sweep, string file, Part? part, string folder, MethodCatalog catalog)
{
    /// <summary>Whether it prints its counts for another program, and stops when that has gone.</summary>
    public bool PrintsProgress { get; init; }

    public bool HasFigures { get; init; } = true;

    /// <summary>Returns the exit code. The address is that of its port, if it has one.</summary>
    public async Task<int> Execute(SeedSetup setup, SeedAddressFile? address = null)
    {
        var clock = Stopwatch.StartNew();
        using var interrupts = new Interrupts();
        using var checkpoint = CheckpointWriter.Open(folder, Logs.Warn);
        var store = new Store(checkpoint);
        var (schedule, stored) = Begin(checkpoint, store, setup.Threads);

        // A seed with a port must still tell any waiting worker that the sweep is finished.
        var needsSeed = !schedule.IsFinished || setup.Port is not null;
        await using var seed = needsSeed ? new Seed(setup, schedule, catalog, store) : null;
        using var notice = new SeedNotice(folder, address);
        await using var edits = new EditWatch(file);
        IProgress<Progress> log = new ProgressLog(setup.Ssh.Hosts.IsEmpty ? notice.WorkerCommand : null);
        if (PrintsProgress)
        {
            StandardOutput.WhenUnread(interrupts.StopAsUnread);
            log = new ProgressLines(log, interrupts.StopAsUnread);
        }

        var (progress, loss) = seed is null
            ? new(schedule.Progress, null)
            : await ProgressBar.ShowDuring(log, observer => seed.Run(observer, interrupts.Stop));
        checkpoint.Finish();

        var count = Wording.Count(progress);
        if (interrupts.ExitCode is { } interrupted)
        {
            Event
                .SweepInterrupted.Log(progress)
                .Warning(
                    "Interrupted at {Count:l}, {Kept:l}{Saves:l}; run the same command to resume",
                    count,
                    Wording.Kept(loss),
                    Wording.Saves(progress)
                );
            return interrupted;
        }

        interrupts.Dispose();

        Event
            .SweepFinished.Log(progress)
            .ForContext("Seconds", clock.Elapsed.TotalSeconds)
            .Information(
                "Finished {Count:l} in {Duration:l}; writing {What:l}",
                count,
                Wording.Duration(clock.Elapsed.TotalSeconds),
                HasFigures ? "tables and figures" : "tables"
            );
        var exitCode = WriteResults(stored, new(folder, sweep, checkpoint.Stored, HasFigures));
        if (part is not null)
            Event
                .Remark.Log()
                .Information("That was part {Part:l}. Join all parts with: hmf merge DIR... --out DIR", part);
        return progress.Failed > 0 ? 1 : exitCode;
    }

    private (Schedule Schedule, ImmutableArray<StoredMap> Maps) Begin(
        CheckpointWriter checkpoint,
        Store store,
        int slots
    )
    {
        var resumption = checkpoint.Resume(sweep);
        var start = Schedule.Start(sweep, resumption.Known, part) with { EarlierCosts = resumption.Costs };
        var schedule = Scheduler.CatchUp(start, store.Recall);
        var progress = schedule.Progress;
        foreach (var map in sweep.FirstSlices.Where(map => !MapTable.CanReplace(folder, map)))
            Event
                .Warning.Log()
                .Warning(
                    "Another program has {Name:l} open; close it before the sweep ends",
                    MapTable.FileName(map.Name)
                );

        // In this order, no file ever lies beside settings that did not make it.
        Logs.AlsoTo(folder);
        Logs.Inform(sweep.Remarks);
        Shapes.LogReading(sweep.Maps.Select(map => map.Method));
        if (!resumption.IsSameSweep)
            SupersededOutput.MoveAside(folder, checkpoint.Stored, resumption.Maps, catalog, HasFigures);
        WarnOfOtherDeal(resumption);
        checkpoint.Begin(resumption, progress);
        WriteSettings();
        Logs.Inform(resumption.Changes.Select(change => change.Sentence));
        if (UnusedSaves.In(folder, resumption.Known.Keys) is { } unused)
            Logs.Warn(unused);
        Event
            .SweepStarted.Log()
            .Information(
                "{Maps} map(s) of {Total} points into {Folder:l}: {Left} to solve, {Slots} slot(s) here",
                sweep.FirstSlices.Count(),
                progress.Total,
                folder,
                progress.Total - progress.Done,
                slots
            );
        return (schedule, resumption.Maps);
    }

    /// <summary>An earlier release, another number of parts and a newly varied key each deal the points anew.</summary>
    private void WarnOfOtherDeal(Resumption resumption)
    {
        if (part is null || resumption.Known.Values.All(results => results.Count == 0))
            return;

        var deal = new Deal(sweep, part.Count);
        var ofOthers = resumption.Known.Sum(run =>
            run.Value.Keys.Select(deal.PartsOf(run.Key)).Count(number => number != part.Number)
        );
        if (ofOthers > 0)
        {
            Event
                .Warning.Log()
                .Warning(
                    "{Count} result(s) here belong to other parts than {Part:l}, as the points were dealt anew. "
                        + "A merge keeps them, but those parts solve them again unless they start from a merged "
                        + "folder. Run every part, also those that had finished",
                    ofOthers,
                    part
                );
        }
    }

    /// <summary>A file that cannot be replaced yet is tried again with the results, and named then.</summary>
    private void WriteSettings()
    {
        var files = new FileBatch();
        files.Write(() => ResolvedSweep.Write(sweep, folder));
        foreach (var map in sweep.FirstSlices)
            Shapes.Write(folder, map, files, HasFigures);
    }

    private int WriteResults(ImmutableArray<StoredMap> stored, Receipt receipt)
    {
        var maps = CheckpointReader.ReadMaps(folder, sweep, stored);
        if (receipt.Holds())
        {
            Event.Remark.Log().Information("The files are up to date, so they stay as they are");
            ResultFolder.LogFindings(maps);
        }
        else
        {
            ResultFolder.Write(folder, maps, HasFigures);
            receipt.Write();
        }

        Event.ResultsWritten.Log().Information("The results are in {Folder:l}", folder);
        var failures = maps.SelectMany(
                map => map.TableRows.Where(row => row.Result?.Status == PointStatus.Failed),
                (map, row) => (map.Name, row)
            )
            .ToLookup(failure => failure.Name, failure => failure.row);
        foreach (var failed in failures)
        {
            Event
                .PointFailed.Log(failed.First().Point)
                .Error(
                    "{Failed} point(s) of {Map:l} failed, the first at {Point:l}: {Why:l}. Running again retries them",
                    failed.Count(),
                    failed.Key,
                    failed.First().Point,
                    failed.First().Result?.Note
                );
        }

        return failures.Count == 0 ? 0 : 1;
    }
}
