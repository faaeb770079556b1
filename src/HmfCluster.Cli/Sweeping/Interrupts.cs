using System.Runtime.InteropServices;
using HmfCluster.Storage.Files;

namespace HmfCluster.Cli.Sweeping;

/// <summary>
/// Turns a signal into a request to stop. Only a second Ctrl-C ends the process at once, which the checkpoint survives
/// too. Schedulers and timeout repeat the others, and follow them with SIGKILL. A signal that the process was started
/// to ignore, as by nohup, stays ignored.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private const int HangUp = 1;
    private const int CtrlC = 2;
    private const int BrokenPipe = 13;
    private const int Terminate = 15;
    private const int CpuLimit = 24;
    private const int User1OnLinux = 10;
    private const int User2OnLinux = 12;
    private const int User2OnMac = 31;

    /// <summary>How many are listening now.</summary>
    private static int listening;

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource stopped = new();
    private readonly PosixSignalRegistration[] registrations;
    private int presses;

    public Interrupts()
    {
        Interlocked.Increment(ref listening);
        registrations = [.. Signals.Select(one => Register(one.Signal, one.Number))];
    }

    public CancellationToken Stop => stop.Token;

    /// <summary>The shell's code for the first signal that came; null if none has.</summary>
    public int? ExitCode { get; private set; }

    private static (PosixSignal Signal, int Number)[] Signals =>
        [
            (PosixSignal.SIGINT, CtrlC),
            (PosixSignal.SIGTERM, Terminate),
            (PosixSignal.SIGHUP, HangUp),
            .. Warnings.Select(number => ((PosixSignal)number, number)),
        ];

    /// <summary>USR1, USR2 and XCPU. On macOS the runtime keeps USR1 for itself.</summary>
    private static int[] Warnings
    {
        get
        {
            if (OperatingSystem.IsLinux())
                return [User1OnLinux, User2OnLinux, CpuLimit];
            return OperatingSystem.IsMacOS() ? [User2OnMac, CpuLimit] : [];
        }
    }

    /// <summary>While these last, a signal that ends the process at once leaves no half-written file behind.</summary>
    public static PosixSignalRegistration[] RemoveDraftsAtTheEnd() =>
        [.. Signals.Select(one => PosixSignalRegistration.Create(one.Signal, _ =>
                {
                    if (Volatile.Read(ref listening) == 0)
                        Draft.RemoveOwn();
                }))];

    /// <summary>From here on, a signal ends the process at once.</summary>
    public void Dispose()
    {
        if (stopped.TrySetResult())
            Interlocked.Decrement(ref listening);
        Array.ForEach(registrations, registration => registration.Dispose());
    }

    /// <summary>Asks for the stop. False if the signal should end the process at once.</summary>
    /// <param name="number">That of the signal, such as 15 for TERM.</param>
    /// <param name="endsWithHandler">
    /// Windows ends a process whose console is closed as soon as this returns, or after about 5 s. So it then returns
    /// only once the stop is over.
    /// </param>
    public bool Handle(int number, bool endsWithHandler)
    {
        ExitCode ??= 128 + number;
        _ = stop.CancelAsync();
        if (endsWithHandler)
            stopped.Task.Wait();
        return number != CtrlC || Interlocked.Increment(ref presses) == 1;
    }

    /// <summary>Asks for the stop, as nobody reads the output any more.</summary>
    public void StopAsUnread() => Handle(BrokenPipe, endsWithHandler: false);

    private PosixSignalRegistration Register(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, context =>
            context.Cancel = Handle(number, endsWithHandler: OperatingSystem.IsWindows() && number != CtrlC)
        );
}
