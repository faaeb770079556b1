using System.Formats.Tar;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace HmfCluster.Actors.Ssh;

/// <summary>This very program with its runtime, as the files that another machine of its platform needs.</summary>
/// <param name="Files">Each by its path here, and its path within the build.</param>
/// <param name="Command">The program and its first argument, as paths within the build.</param>
internal sealed record Build(ImmutableArray<(string Here, string There)> Files, ImmutableArray<string> Command)
{
    /// <summary>Differs between any two builds, so it names a folder in a host's cache.</summary>
    public string Id { get; } = IdOf(Files);

    /// <summary>As the script on a host spells its own. No host matches Windows, as the script needs sh.</summary>
    public static string Platform =>
        (OperatingSystem.IsMacOS(), RuntimeInformation.ProcessArchitecture) switch
        {
            _ when OperatingSystem.IsWindows() => "Windows",
            (true, var chip) => chip == Architecture.Arm64 ? "Darwin arm64" : "Darwin x86_64",
            (false, var chip) => (chip == Architecture.Arm64 ? "Linux aarch64" : "Linux x86_64")
                + (RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal) ? " musl" : ""),
        };

    public long Bytes => Files.Sum(file => new FileInfo(file.Here).Length);

    public static Build Own()
    {
        var app = Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);
        var runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        var name = Assembly.GetEntryAssembly()?.GetName().Name;
        if (runtime == app)
            return new([.. Under(app, "app", Directory.GetFiles(app))], [$"app/{name}"]);

        // A build from the checkout has the native libraries of every platform. The runtime has picked its own.
        string[] ofApp =
        [
            .. Listed("TRUSTED_PLATFORM_ASSEMBLIES"),
            .. Listed("NATIVE_DLL_SEARCH_DIRECTORIES")
                .Where(Directory.Exists)
                .SelectMany(folder => Directory.GetFiles(folder, "lib*")),
            .. Directory.GetFiles(app, $"{name}.*.json"),
        ];
        var root = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        string[] ofRuntime =
        [
            Path.Combine(root, "dotnet"),
            .. Directory.GetFiles(Path.Combine(root, "host", "fxr"), "*", SearchOption.AllDirectories),
            .. Directory.GetFiles(runtime),
        ];
        return new(
            [.. Under(app, "app", ofApp), .. Under(root, "dotnet", ofRuntime)],
            ["dotnet/dotnet", $"app/{name}.dll"]
        );
    }

    /// <summary>Writes a compressed tar archive, with every file below a folder named by the id.</summary>
    public async Task Pack(Stream target, CancellationToken stop)
    {
        await using var zip = new GZipStream(target, CompressionLevel.Fastest, leaveOpen: true);
        await using var tar = new TarWriter(zip, TarEntryFormat.Ustar, leaveOpen: true);
        foreach (var (here, there) in Files)
        {
            await using var content = File.OpenRead(here);
            var entry = new UstarTarEntry(TarEntryType.RegularFile, $"{Id}/{there}")
            {
                DataStream = content,
                Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
                ModificationTime = DateTimeOffset.UnixEpoch.AddDays(1),
            };
            await tar.WriteEntryAsync(entry, stop);
        }
    }

    private static string[] Listed(string property) =>
        (AppContext.GetData(property) as string ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<(string Here, string There)> Under(
        string folder,
        string name,
        IEnumerable<string> files
    ) =>
        from file in files.Select(Path.GetFullPath).Distinct().Order(StringComparer.Ordinal)
        where file.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal)
        select (file, $"{name}/{Path.GetRelativePath(folder, file)}");

    /// <summary>
    /// Our own files count by their content. The others are released ones, and their sizes tell them apart.
    /// </summary>
    private static string IdOf(ImmutableArray<(string Here, string There)> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (here, there) in files)
        {
            hash.AppendData(
                Encoding.UTF8.GetBytes(FormattableString.Invariant($"{there} {new FileInfo(here).Length}"))
            );
            if (Path.GetFileName(here).StartsWith("hmf", StringComparison.OrdinalIgnoreCase))
                hash.AppendData(File.ReadAllBytes(here));
        }

        return $"build-{Convert.ToHexStringLower(hash.GetHashAndReset())[..16]}";
    }
}
