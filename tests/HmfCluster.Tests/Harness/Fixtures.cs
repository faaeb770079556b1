namespace HmfCluster.Tests.Harness;

/// <summary>A checkpoint of each format, as the release that brought it wrote it.</summary>
internal static class Fixtures
{
    private static readonly string Folder = Path.Combine(
        Programs.Repository,
        "tests",
        "HmfCluster.Tests",
        "Storage",
        "Checkpoints"
    );

    /// <summary>A realisation of 500 particles at (0.6, 0.05), in mid-flight.</summary>
    public static string Save { get; } = Path.Combine(Folder, "..", "Saves", "version-1.save");

    public static string Checkpoint(int format) => Path.Combine(Folder, $"version-{format}.db");

    /// <summary>Each row of that checkpoint's tables, after its map's name.</summary>
    public static string[] Rows(int format) => File.ReadAllLines(Path.Combine(Folder, $"version-{format}.txt"));
}
