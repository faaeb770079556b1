namespace HmfCluster.Storage.Files;

/// <summary>Lets a batch of files be written although some cannot be replaced, and names those at the end.</summary>
internal sealed class BlockedFiles
{
    private readonly List<string> paths = [];

    public void Try(Action write)
    {
        try
        {
            write();
        }
        catch (BlockedFileException blocked)
        {
            lock (paths)
                paths.AddRange(blocked.Paths);
        }
    }

    public void ThrowIfAny()
    {
        if (paths.Count > 0)
            throw new BlockedFileException([.. paths]);
    }
}

/// <summary>Files that could not be replaced, as when Excel or h5py has one open on Windows.</summary>
internal sealed class BlockedFileException(ImmutableArray<string> paths, Exception? cause = null)
    : IOException(
        $"could not replace {string.Join(", ", paths)}: open in another program, read-only, or not a file. "
            + "All else was written. "
            + "Close or move what is named, and run the same command again",
        cause
    )
{
    public ImmutableArray<string> Paths => paths;
}
