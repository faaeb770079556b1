using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;
using Serilog;

namespace HmfCluster.Actors.Events;

/// <summary>The one way to the log, so that every event has a name.</summary>
internal static class EventLog
{
    public const string Property = "event";

    public static string Name(this Event e) => JsonNamingPolicy.SnakeCaseLower.ConvertName(e.ToString());

    public static ILogger Log(this Event e) => Serilog.Log.ForContext(Property, e.Name());

    /// <summary>With the point's coordinates as numbers.</summary>
    public static ILogger Log(this Event e, GridPoint point) =>
        e.Log().ForContext("M0", point.M0).ForContext("Energy", point.Energy);

    /// <summary>With the counts as numbers.</summary>
    public static ILogger Log(this Event e, Progress progress) =>
        e.Log()
            .ForContext("Done", progress.Done)
            .ForContext("Total", progress.Total)
            .ForContext("Failed", progress.Failed);
}
