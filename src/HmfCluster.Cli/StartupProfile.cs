using System.Runtime;
using HmfCluster.Cli.Limits;

namespace HmfCluster.Cli;

/// <summary>
/// Most of a short command's time goes into compiling its code. So the runtime lists what a command has compiled, and
/// next time compiles that ahead on a second core. The lists are in the user's cache, and hold no code.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>Those that a person waits for.</summary>
    private static readonly string[] Commands = ["run", "point", "solve", "plot", "report", "compare", "merge"];

    private readonly string shared;
    private readonly string own;

    private StartupProfile(string folder, string command)
    {
        // The runtime rewrites its list in place, where another process could read half of it. So it gets a copy.
        shared = Path.Combine(Directory.CreateDirectory(folder).FullName, command);
        own = $"{shared}.{Path.GetRandomFileName()}";
        try
        {
            if (File.Exists(shared))
                File.Copy(shared, own);
            ProfileOptimization.SetProfileRoot(Path.GetFullPath(folder));
            ProfileOptimization.StartProfile(Path.GetFileName(own));
        }
        finally
        {
            // It has been read, and a kill must not leave it behind.
            File.Delete(own);
        }
    }

    /// <summary>Null if the command has no profile, or there is no cache to keep one in.</summary>
    public static StartupProfile? Start(string[] args)
    {
        if (args is not [var command, ..] || Array.IndexOf(Commands, command) < 0 || Cache() is not { } cache)
            return null;

        // Under ulimit -f even a profile may be too large to copy.
        if (ProcessLimits.IsFileSizeLimited)
            return null;
        try
        {
            return new(Path.Combine(cache, "hmf", "startup"), command);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        // Ending the profile writes it, unless the machine has just one core.
        ProfileOptimization.StartProfile(null);
        try
        {
            if (File.Exists(own))
                File.Move(own, shared, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next start is only slower.
        }
    }

    private static string? Cache()
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen)
            return chosen;
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return home.Length > 0 ? Path.Combine(home, ".cache") : null;
    }
}
