namespace HmfCluster.Tests.Harness;

/// <summary>Files that earlier releases wrote.</summary>
internal static class Fixtures
{
    private static readonly string Checkpoints = Path.Combine(Programs.Repository, "tests", "HmfCluster.Tests", "Storage", "Checkpoints");

    public static string Version1Checkpoint { get; } = Path.Combine(Checkpoints, "version-1.db");

    /// <summary>Each row of that checkpoint's tables, after its map's name.</summary>
    public static string[] Version1Rows => File.ReadAllLines(Path.Combine(Checkpoints, "version-1.txt"));
}
