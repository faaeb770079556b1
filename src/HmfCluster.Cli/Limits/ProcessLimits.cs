using System.Globalization;
using System.Runtime.InteropServices;
using HmfCluster.Storage;
using static System.FormattableString;

namespace HmfCluster.Cli.Limits;

/// <summary>
/// Checks the limits that a shell or a scheduler has set with ulimit. Past one of them the runtime hangs, or blames
/// something else, so a command that would pass one ends at once and names it. Only Linux is checked.
/// </summary>
internal static class ProcessLimits
{
    private const long Megabyte = 1 << 20;

    /// <summary>The runtime keeps two descriptors for each assembly that it loads.</summary>
    private const int FilesNeeded = 256;

    private const int ThreadsBesideSlots = 24;

    // Measured: what libraries and compiled code come to add, and a thread's stack with a slot's scratch memory.
    private const long MemoryNeeded = 200 * Megabyte;
    private const long MemoryPerThread = 4 * Megabyte;

    public static bool IsAddressSpaceLimited => Limit("Max address space") is not null;

    public static bool IsFileSizeLimited => Limit("Max file size") is not null;

    /// <summary>For the end of a message about memory: what may be to blame.</summary>
    public static string MemoryAdvice =>
        IsAddressSpaceLimited || Limit("Max data size") is not null
            ? "raise ulimit -v and ulimit -d, which limit this process"
            : "lower --threads, or split the sweep";

    /// <exception cref="InputException">Names each limit that is too low for a node with this many slots.</exception>
    public static void Require(int slots)
    {
        if (TooLow(slots) is { Count: > 0 } faults)
            throw new InputException(faults);
    }

    /// <summary>A message for each limit that leaves too little room.</summary>
    public static List<string> TooLow(int slots)
    {
        var memory = MemoryNeeded + slots * MemoryPerThread;
        var threads = slots + ThreadsBesideSlots;
        var fewerThreads = slots > 1 ? ", or lower --threads" : "";
        var faults = new List<string>();
        var files = Limit("Max open files");
        if (files < FilesNeeded)
            faults.Add(
                Invariant($"ulimit -n allows {files} open files, and hmf needs {FilesNeeded}; raise it to 1024")
            );

        var processes = Limit("Max processes");
        if (
            processes < threads + ThreadsOfMachine()
            && !Environment.IsPrivilegedProcess
            && ThreadsOfUser() is var others
            && processes < threads + others
        )
            faults.Add(
                Invariant($"ulimit -u allows {processes} threads, your other programs have {others}, ")
                    + Invariant($"and hmf needs {threads}; raise it{fewerThreads}")
            );

        // The runtime reserves two thirds of the address space for itself, so only a third of any more is free.
        var space = Limit("Max address space");
        var missing = Used("VmSize:") + memory - space;
        if (missing > 0)
            faults.Add(Advice("-v", space, wanted: space + 4 * missing) + fewerThreads);

        var data = Limit("Max data size");
        if (data < Used("VmData:") + memory)
            faults.Add(Advice("-d", data, wanted: Used("VmData:") + 2 * memory) + fewerThreads);
        return faults;
    }

    /// <summary>Makes a write that passes ulimit -f fail with an error, where SIGXFSZ would end the process.</summary>
    public static IDisposable? SurviveTooLargeFiles() =>
        IsFileSizeLimited ? PosixSignalRegistration.Create((PosixSignal)25, context => context.Cancel = true) : null;

    /// <summary>One read, which mostly shows that the user's own need not be counted.</summary>
    private static long ThreadsOfMachine() =>
        File.Exists("/proc/loadavg")
            ? long.Parse(File.ReadAllText("/proc/loadavg").Split(' ', '/')[4], CultureInfo.InvariantCulture)
            : 0;

    /// <summary>The limit counts them all, in every process.</summary>
    private static long ThreadsOfUser()
    {
        var user = NumberAfter("Uid:", "/proc/self/status");
        var others =
            from process in Directory.EnumerateDirectories("/proc")
            where int.TryParse(Path.GetFileName(process), out var id) && id != Environment.ProcessId
            let status = Path.Combine(process, "status")
            where NumberAfter("Uid:", status) == user
            select NumberAfter("Threads:", status) ?? 0;
        return others.Sum();
    }

    private static string Advice(string flag, long? allowed, long? wanted) =>
        Invariant($"ulimit {flag} allows {allowed / 1024} KB; raise it to {wanted / 1024}");

    /// <summary>Null for no limit.</summary>
    private static long? Limit(string name) => NumberAfter(name, "/proc/self/limits");

    private static long Used(string name) => 1024 * NumberAfter(name, "/proc/self/status") ?? 0;

    private static long? NumberAfter(string name, string path)
    {
        try
        {
            var lines = OperatingSystem.IsLinux() ? File.ReadAllLines(path) : [];
            var line = Array.Find(lines, line => line.StartsWith(name, StringComparison.Ordinal));
            var word = line?[name.Length..].TrimStart().Split(' ', '\t')[0];
            return long.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // That process has just ended, or is hidden.
            return null;
        }
    }
}
