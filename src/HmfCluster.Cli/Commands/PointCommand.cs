using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Slots;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf point</c>: solves one point, and shows what happened inside it.</summary>
internal static class PointCommand
{
    private const int MostSnapshots = 24;

    public static Command Create(MethodCatalog catalog)
    {
        Option<string>[] keys =
        [
            new("--method")
            {
                HelpName = "M",
                Description = $"One of {string.Join(", ", catalog.Kinds.Select(kind => kind.Name))}.",
            },
            new("--m0") { HelpName = "X", Description = "The initial magnetisation, from 0 to 1." },
            new("--energy")
            {
                HelpName = "E",
                Description = "The energy per particle; without a field, at least -m0^2/2.",
            },
            new("--family") { HelpName = "F", Description = "The initial condition, for the methods that take one." },
        ];
        var set = new Option<string[]>("--set")
        {
            HelpName = "KEY=VALUE",
            Description = "Any key of a [[map]], with a TOML value.",
        };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var series = new Option<string>("--series")
        {
            HelpName = "FILE.csv",
            Description = "Write m and more against time.",
        };
        var output = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "Draw m(t), phase space and the distributions, and save their data.",
        };
        var snapshots = Flags.Numbers(
            "--snapshots",
            "T1,T2,...",
            "With --out: the times of the snapshots. Default: 0, 2, 10, 50 and t_max.",
            $"up to {MostSnapshots} times from 0 up, such as 0,5,50",
            times => times.All(time => time >= 0) && times.Length <= MostSnapshots
        );
        var from = Flags.Path(
            "--from",
            "FILE",
            "For n-body: your own particles, as a table of theta and p, or a point.h5."
        );
        var threads = Flags.Whole(
            "--threads",
            "N",
            1,
            4096,
            Environment.ProcessorCount,
            "The most that n-body and --out may use."
        );
        var noFigures = new Option<bool>("--no-figures") { Description = "With --out: write only the data." };
        var command = new Command("point", "Solve one point and print its result.")
        {
            keys[0],
            keys[1],
            keys[2],
            keys[3],
            from,
            set,
            json,
            series,
            output,
            snapshots,
            noFigures,
            threads,
        };
        command.SetAction(parsed =>
        {
            var named = keys.Where(key => parsed.GetValue(key) is not null)
                .Select(key => (key.Name, $"{key.Name[2..]}={parsed.GetValue(key)}"));
            var request = PointRequest.Read(
                [.. named, .. (parsed.GetValue(set) ?? []).Select(pair => ($"--set {pair}", pair))],
                catalog,
                parsed.GetValue(from)
            );
            RefuseToReplaceInput(parsed.GetValue(series), parsed.GetValue(output), request.Files);
            var wanted = new TraceRequest
            {
                SnapshotTimes = [.. parsed.GetValue(snapshots) ?? []],
                WantsFigures = !parsed.GetValue(noFigures),
            };
            using var team = new Team(() => parsed.GetValue(threads));
            return Run(
                request,
                parsed.GetValue(json),
                parsed.GetValue(series),
                parsed.GetValue(output),
                wanted with
                {
                    Threads = team.Run,
                },
                parsed.GetValue(threads)
            );
        });
        return command.WithExamples(
            "hmf point --method nlo --m0 0.7 --energy -0.15",
            "hmf point --method lo --m0 0.9 --energy 0.1 --set \"damping=[0.2]\" --json --series m.csv",
            "hmf point --method vlasov --family gaussian --m0 0.6 --energy 0.1 --set t_max=400 --out inside",
            "hmf point --method n-body --m0 0 --energy 0.19 --set particles=500 --set follow_until=1e5 --out finite",
            "hmf point --method n-body --from particles.csv --set t_max=100 --out mine --no-figures"
        );
    }

    private static int Run(
        PointRequest request,
        bool json,
        string? series,
        string? folder,
        TraceRequest wanted,
        int threads
    )
    {
        if (series is not null && (Directory.Exists(series) || string.IsNullOrWhiteSpace(Path.GetFileName(series))))
            throw new InputException($"--series must name a file, not '{series}'");
        if (folder is not null)
            ResultFolder.RequireNoSweep(folder);
        else if (!wanted.WantsFigures)
            throw new InputException("--no-figures has no effect without --out");

        var (method, point) = request;
        CheckSnapshots(wanted.SnapshotTimes, method, folder);
        Logs.Inform(request.Remarks);
        Shapes.LogReading([method]);
        var traced = (series ?? folder) is not null;
        Memory.SlotsFor(Footprint.Largest(method), wanted: 1);
        var theories = new Lazy<ImmutableArray<(string, Snapshot)>>(() => PointFolder.TheoriesFor(method, point));
        if (folder is not null && wanted.WantsFigures && threads > 1)
            _ = Task.Run(() => theories.Value);
        var trace = traced
            ? method.Trace(point, wanted with { WantsFigures = wanted.WantsFigures && folder is not null })
            : PointTrace.Only(method.SolveOn(wanted.Threads, point));
        Console.WriteLine(
            json ? PointFiles.Json(method, point, trace.Result) : PointFiles.Text(method, point, trace.Result)
        );
        if (traced && trace.Series.IsEmpty && (series is not null || trace.State is null))
            Event.Warning.Log().Warning("{Method:l} has no time series at this point", method.Name);
        if (series is not null)
            PointFiles.WriteSeries(series, trace.Series);
        if (folder is not null)
            PointFolder.Write(
                folder,
                method,
                point,
                trace,
                wanted.WantsFigures ? () => theories.Value : null,
                wanted.Threads
            );
        return trace.Result.Status == PointStatus.Failed ? 1 : 0;
    }

    /// <summary>A run that goes on from a point.h5 may replace it, as the new one has the later particles.</summary>
    private static void RefuseToReplaceInput(string? series, string? folder, IEnumerable<string> inputs)
    {
        string?[] outputs = [series, folder is null ? null : Path.Combine(folder, PointFolder.SeriesName)];
        foreach (var output in outputs.OfType<string>().Where(File.Exists))
        {
            if (inputs.Any(input => Paths.Real(input) == Paths.Real(output)))
                throw new InputException($"{output} is an input, which the series would replace; name another place");
        }
    }

    private static void CheckSnapshots(ImmutableArray<double> times, Method method, string? folder)
    {
        if (times.Length == 0)
            return;
        if (folder is null)
            throw new InputException("--snapshots needs --out, the folder that they are written to");
        if (method.Settings.FirstOrDefault(setting => setting.Key == "t_max").Value is not Setting.Number tMax)
            throw new InputException(
                $"--snapshots needs a method that follows f in time, which {method.Name} does not"
            );
        if (times.Max() > tMax.Value)
            throw new InputException(
                FormattableString.Invariant(
                    $"--snapshots asks for t = {times.Max()}, after t_max = {tMax.Value}; raise that with --set t_max"
                )
            );
    }
}
