using System.Runtime.InteropServices;

namespace HmfCluster.Cli.Limits;

/// <summary>
/// glibc reserves 64 MB of address space for each thread that allocates. That costs nothing, unless ulimit -v is set.
/// It can only be turned off before a process starts, so under such a limit hmf starts itself again in place, with the
/// same process id.
/// </summary>
internal static partial class AddressSpace
{
    private const string Arenas = "MALLOC_ARENA_MAX";

    private static string OwnDebugSocket =>
        FormattableString.Invariant($"dotnet-diagnostic-{Environment.ProcessId}-*-socket");

    public static void Economise()
    {
        if (!ProcessLimits.IsAddressSpaceLimited || Environment.GetEnvironmentVariable(Arenas) is not null)
            return;
        var arguments = File.ReadAllText("/proc/self/cmdline").Split('\0').SkipLast(1);

        // The runtime's socket for debuggers would be left behind.
        try
        {
            Array.ForEach(Directory.GetFiles(Path.GetTempPath(), OwnDebugSocket), File.Delete);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It is only litter.
        }

        // It returns only if it fails, and the limits are checked either way.
        if (Environment.ProcessPath is { } program && SetVariable(Arenas, "1", overwrite: 1) == 0)
            _ = Execute(program, [.. arguments, null]);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] arguments);
}
