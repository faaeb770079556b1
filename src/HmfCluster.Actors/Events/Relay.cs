using System.Globalization;
using Serilog.Core;
using Serilog.Events;

namespace HmfCluster.Actors.Events;

/// <summary>Hands a worker's warnings and errors to whoever can take them to the seed.</summary>
internal sealed class Relay : ILogEventSink
{
    public static Relay Shared { get; } = new();

    /// <summary>Hears whether each is an error, the name of its event, and its text.</summary>
    public Action<bool, string, string>? Listener { get; set; }

    public void Emit(LogEvent logEvent) =>
        Listener?.Invoke(
            logEvent.Level > LogEventLevel.Warning,
            logEvent.Properties.GetValueOrDefault(EventLog.Property) is ScalarValue { Value: string name } ? name : "",
            logEvent.RenderMessage(CultureInfo.InvariantCulture)
        );
}
