namespace HmfCluster.Storage.Files;

internal static class Paths
{
    public static string Full(string folder) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Length > 0 ? folder : "."));

    /// <summary>With every link on the way followed.</summary>
    public static string Real(string folder)
    {
        var directory = new DirectoryInfo(Full(folder));
        var target = Full(
            directory.LinkTarget is null
                ? directory.FullName
                : directory.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        );
        return Path.GetDirectoryName(target) is { } parent
            ? Path.Combine(Real(parent), Path.GetFileName(target))
            : target;
    }
}
