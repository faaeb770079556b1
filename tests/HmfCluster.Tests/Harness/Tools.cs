namespace HmfCluster.Tests.Harness;

/// <summary>Finds the other programs that must be able to open our files.</summary>
internal static class Tools
{
    public static IEnumerable<string> OnPath(params string[] names) =>
        from name in names
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        let path = Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name)
        where File.Exists(path)
        select path;
}
