using System.Runtime.InteropServices;

namespace HmfCluster.Cli.Sweeping;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a request to stop. A second ends the process, which the checkpoint survives too.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupts() => registrations = [Register(PosixSignal.SIGINT, 130), Register(PosixSignal.SIGTERM, 143)];

    public CancellationToken Stop => stop.Token;

    /// <summary>The shell's code for the signal that came; null if none has.</summary>
    public int? ExitCode { get; private set; }

    /// <summary>From here on, a signal ends the process at once.</summary>
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private PosixSignalRegistration Register(PosixSignal signal, int exitCode) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = ExitCode is null;
        ExitCode ??= exitCode;
        _ = stop.CancelAsync();
    });
}
