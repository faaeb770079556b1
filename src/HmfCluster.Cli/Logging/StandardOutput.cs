using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HmfCluster.Cli.Logging;

/// <summary>Notices when the program that reads our output has gone. The console's own stream hides that.</summary>
internal static partial class StandardOutput
{
    private const int OnUnix = 1;
    private const int OnWindows = -11;
    private const int Interrupted = 4;
    private const short Error = 0x08;
    private const short HangUp = 0x10;

    /// <summary>On Windows, the next write to it fails once the reader has gone.</summary>
    public static Stream Open() =>
        OperatingSystem.IsWindows() && Console.IsOutputRedirected
            ? new FileStream(new SafeFileHandle(GetStdHandle(OnWindows), ownsHandle: false), FileAccess.Write, 0)
            : Console.OpenStandardOutput();

    /// <summary>Elsewhere this is called at once, even if nothing is being written.</summary>
    public static void WhenUnread(Action gone)
    {
        void Watch()
        {
            var watched = new PollRequest(OnUnix, HangUp, Happened: 0);
            int ready;
            do ready = Poll(ref watched, count: 1, milliseconds: -1);
            while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);
            if (ready > 0 && (watched.Happened & (Error | HangUp)) != 0)
                gone();
        }

        // A terminal that closes sends a signal.
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
            new Thread(Watch) { IsBackground = true, Name = "reader" }.Start();
    }

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    private record struct PollRequest(int File, short Wanted, short Happened);
}
