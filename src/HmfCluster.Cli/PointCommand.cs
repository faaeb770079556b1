using System.CommandLine;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using Serilog;

namespace HmfCluster.Cli;

/// <summary><c>hmf point</c>: solves one point, and shows what happened inside it.</summary>
internal static class PointCommand
{
    private const string Description = "Solve one point and print its result.";

    public static Command Create(MethodCatalog catalog)
    {
        Option<string>[] keys =
        [
            new("--method") { HelpName = "M", Description = $"One of {string.Join(", ", catalog.Kinds.Select(kind => kind.Name))}." },
            new("--m0") { HelpName = "X", Description = "The initial magnetisation, from 0 to 1." },
            new("--energy") { HelpName = "E", Description = "The energy per particle, at least -m0^2/2." },
            new("--family") { HelpName = "F", Description = "The initial condition, for the methods that take one." },
        ];
        var set = new Option<string[]>("--set") { HelpName = "KEY=VALUE", Description = "Any key of a [[map]], with a TOML value." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var series = new Option<string>("--series") { HelpName = "FILE.csv", Description = "Write t, m and more, every 0.5 time units." };
        var command = new Command("point", Description) { keys[0], keys[1], keys[2], keys[3], set, json, series };
        command.SetAction(parsed =>
        {
            var (method, point) = PointRequest.Read(
                [
                    .. keys.Where(key => parsed.GetValue(key) is not null).Select(key => (key.Name, $"{key.Name[2..]}={parsed.GetValue(key)}")),
                    .. (parsed.GetValue(set) ?? []).Select(pair => ($"--set {pair}", pair)),
                ],
                catalog);
            var seriesPath = parsed.GetValue(series);
            var trace = seriesPath is null ? PointTrace.Only(method.Solve(point)) : method.Trace(point);
            Console.WriteLine(parsed.GetValue(json) ? PointFiles.Json(point, trace.Result) : PointFiles.Text(point, trace.Result));
            if (seriesPath is not null)
                PointFiles.WriteSeries(seriesPath, trace.Series);
            if (seriesPath is not null && trace.Series.IsEmpty)
                Log.Warning("{Method:l} has no time series at this point, so {Path:l} has no rows", method.Name, seriesPath);
            return trace.Result.Status == PointStatus.Failed ? 1 : 0;
        });
        return command;
    }
}
