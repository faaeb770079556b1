using System.Runtime.InteropServices;

namespace HmfCluster.Cli.Limits;

/// <summary>
/// Two habits of the runtime cost nothing, unless a ulimit is set. They can only be turned off before a process starts,
/// so under such a limit hmf starts itself again in place, with the same process id.
/// </summary>
internal static partial class Restart
{
    private static string OwnDebugSocket =>
        FormattableString.Invariant($"dotnet-diagnostic-{Environment.ProcessId}-*-socket");

    public static void IfLimited()
    {
        (bool IsLimited, string Name, string Value)[] cures =
        [
            // glibc reserves 64 MB of address space for each thread that allocates.
            (ProcessLimits.IsAddressSpaceLimited, "MALLOC_ARENA_MAX", "1"),
            // .NET keeps compiled code in a file, so as to map it twice.
            (ProcessLimits.IsFileSizeLimited, "DOTNET_EnableWriteXorExecute", "0"),
        ];
        var missing = Array.FindAll(cures, cure =>
            cure.IsLimited && Environment.GetEnvironmentVariable(cure.Name) is null
        );
        if (missing.Length == 0)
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
        if (
            Environment.ProcessPath is { } program
            && missing.All(cure => SetVariable(cure.Name, cure.Value, overwrite: 1) == 0)
        )
            _ = Execute(program, [.. arguments, null]);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] arguments);
}
