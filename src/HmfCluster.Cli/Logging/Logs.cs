using System.Globalization;
using HmfCluster.Actors.Events;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Sinks.SystemConsole.Themes;

namespace HmfCluster.Cli.Logging;

/// <summary>
/// Where Serilog's static logger writes: plain lines to standard error, and for a sweep JSON lines to its folder.
/// </summary>
internal static class Logs
{
    /// <summary>Disposing the result closes whatever log is then open.</summary>
    public static IDisposable Start()
    {
        Log.Logger = ToConsole().CreateLogger();
        return new Closer();
    }

    /// <summary>Adds one file for this run, which also gets the stack traces.</summary>
    public static void AlsoTo(string folder)
    {
        var name = string.Create(
            CultureInfo.InvariantCulture,
            $"{DateTime.UtcNow:yyyyMMdd'T'HHmmss'Z'}-{Environment.ProcessId}.jsonl"
        );
        Log.Logger = ToConsole()
            .WriteTo.File(new RenderedCompactJsonFormatter(), Path.Combine(folder, "logs", name))
            .CreateLogger();
    }

    /// <summary>For the projects that have no logger of their own.</summary>
    public static void Warn(string message) => Event.Warning.Log().Warning("{Message:l}", message);

    public static void Inform(IEnumerable<string> messages)
    {
        foreach (var message in messages)
            Event.Remark.Log().Information("{Message:l}", message);
    }

    private static LoggerConfiguration ToConsole()
    {
        var debug = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("HMF_DEBUG"));
        return new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.Sink(Relay.Shared, LogEventLevel.Warning)
            .WriteTo.Console(
                debug ? LogEventLevel.Debug : LogEventLevel.Information,
                "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj}{NewLine}" + (debug ? "{Exception}" : ""),
                CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose,
                theme: ConsoleTheme.None
            );
    }

    private sealed class Closer : IDisposable
    {
        public void Dispose()
        {
            try
            {
                Log.CloseAndFlush();
            }
            catch (IOException)
            {
                // The disk is full, which the command has already said.
            }
        }
    }
}
