namespace HmfCluster.Cli.Logging;

/// <summary>For commands that the log offers to be copied.</summary>
internal static class Shell
{
    /// <summary>A path as one argument, whatever characters it has.</summary>
    public static string Quote(string path)
    {
        if (path.All(c => char.IsLetterOrDigit(c) || "/._-:".Contains(c, StringComparison.Ordinal)))
            return path;
        if (OperatingSystem.IsWindows())
            return $"\"{path}\"";
        return $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
