using HmfCluster.Actors.Seeds;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Saves;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Solving;

/// <summary>A seed whose source of work is its standard input.</summary>
internal sealed class SolveRun(SeedSetup setup, MethodCatalog catalog)
{
    /// <summary>Room for two shape tables of the most rows.</summary>
    public const int MostLineBytes = 1 << 20;

    private readonly Desk desk = new();

    /// <summary>Returns the exit code.</summary>
    /// <param name="folder">Whose checkpoint keeps the results. Null to keep none.</param>
    public async Task<int> Execute(string? folder)
    {
        using var interrupts = new Interrupts();
        StandardOutput.WhenUnread(interrupts.StopAsUnread);
        await (folder is null ? ServeWithoutCheckpoint(interrupts) : ServeIn(folder, interrupts));
        return interrupts.ExitCode ?? 0;
    }

    /// <summary>A sweep that the folder holds stays its sweep, and its counts stay in the status.</summary>
    private async Task ServeIn(string folder, Interrupts interrupts)
    {
        using var checkpoint = CheckpointWriter.Open(folder, Logs.Warn);
        var maps = checkpoint.Stored.IsEmpty ? [] : checkpoint.Stored.Maps;
        var before = maps.IsEmpty ? Progress.None : checkpoint.Stored.Progress.Progress;
        Progress Whole(Progress own) =>
            before with
            {
                Maps = [.. before.Maps.Take(maps.Length), .. own.Maps],
                Nodes = own.Nodes,
                SecondsLeft = own.SecondsLeft,
                IsOpen = own.IsOpen,
            };

        Logs.AlsoTo(folder);
        checkpoint.Store(maps, results: [], Whole(Progress.None with { IsOpen = true }));
        var last = await Serve(new(checkpoint) { Listener = desk.Deliver, WholeProgress = Whole }, interrupts);

        // Nobody waits for the requests that are left, so they must not make a finished sweep look stopped.
        var answered = last.Maps.Select(one => one with { Total = one.Done + one.Failed });
        checkpoint.Commit([], Whole(Progress.None with { Maps = [.. answered] }));
        checkpoint.Finish();
    }

    private async Task ServeWithoutCheckpoint(Interrupts interrupts)
    {
        // The saves let a long point outlive its worker. The folder is made only for the first of them.
        var scratch = Path.Combine(Path.GetTempPath(), $"hmf-{Guid.NewGuid():N}");
        try
        {
            await Serve(
                new(checkpoint: null, new SaveFolder(scratch, Logs.Warn)) { Listener = desk.Deliver },
                interrupts
            );
        }
        finally
        {
            if (Directory.Exists(scratch))
                Directory.Delete(scratch, recursive: true);
        }
    }

    private async Task<Progress> Serve(Store store, Interrupts interrupts)
    {
        new Thread(ReadRequests) { IsBackground = true, Name = "requests" }.Start();
        var writing = Task.Run(() => WriteAnswers(interrupts));
        await using var seed = new Seed(setup, new(Plan.Empty, []), catalog, store);
        var outcome = await seed.Run(new Progress<Progress>(), interrupts.Stop, desk.Sources());
        desk.EndResults();

        // After a stop, a reader that is stuck must not keep the process.
        var patience = Task.Delay(Timeout.Infinite, interrupts.Stop)
            .ContinueWith(_ => Task.Delay(TimeSpan.FromSeconds(1)), TaskScheduler.Default);
        await await Task.WhenAny(writing, patience.Unwrap());
        return outcome.Progress;
    }

    private async Task WriteAnswers(Interrupts interrupts)
    {
        try
        {
            await desk.WriteAnswers(new StreamWriter(StandardOutput.Open(), bufferSize: 1 << 16) { NewLine = "\n" });
        }
        catch
        {
            interrupts.StopAsUnread();
            throw;
        }
    }

    private void ReadRequests()
    {
        try
        {
            var reader = new RequestReader(catalog);
            HashSet<string> said = [];
            foreach (var line in Lines.In(Console.OpenStandardInput(), MostLineBytes))
            {
                var request = line is { } bytes
                    ? reader.Read(bytes)
                    : new(Request.NoId, Asked: null, $"a line may have at most {MostLineBytes} bytes");
                Mention(request.Asked, said);
                desk.Take(request);
            }

            desk.EndRequests();
        }
        catch (Exception e)
        {
            desk.EndRequests(e);
        }
    }

    /// <summary>Logs what was mended in reading a method, but not again for each of its points.</summary>
    private static void Mention(PointRequest? asked, HashSet<string> said)
    {
        const int MostRemembered = 1000;
        if (said.Count == MostRemembered)
            said.Clear();
        if (asked is null || !said.Add(asked.Method.Key))
            return;
        Logs.Inform(asked.Remarks);
        Output.Shapes.LogReading([asked.Method]);
    }
}
