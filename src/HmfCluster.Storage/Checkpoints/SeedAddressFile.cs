using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// Where a folder's seed listens, on the first line, and on the second the path of any key it was given.
/// </summary>
internal sealed record SeedAddressFile(string Address, string? KeyPath)
{
    public const string Name = "seed.address";

    /// <summary>Null if there is none. That of a killed seed stays until the next sweep in the folder.</summary>
    public static SeedAddressFile? Read(string folder)
    {
        try
        {
            var lines = File.ReadAllLines(Path.Combine(folder, Name));
            return lines is [var address, ..] ? new(address, lines.ElementAtOrDefault(1)) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static void Remove(string folder)
    {
        if (Read(folder) is not null)
            File.Delete(Path.Combine(folder, Name));
    }

    public void Write(string folder) =>
        AtomicFile.Write(Path.Combine(folder, Name), KeyPath is null ? $"{Address}\n" : $"{Address}\n{KeyPath}\n");
}
