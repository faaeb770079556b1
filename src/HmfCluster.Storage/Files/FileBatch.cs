namespace HmfCluster.Storage.Files;

/// <summary>Writes files although some cannot be replaced, and names those at the end.</summary>
/// <param name="threads">
/// With more than one, files are written in the background, and only one thread may hand them in.
/// </param>
internal sealed class FileBatch(int threads = 1)
{
    private readonly List<string> blocked = [];
    private readonly List<Task> running = [];

    public void Write(Action write)
    {
        if (threads == 1)
        {
            Attempt(write);
            return;
        }

        // Waiting here keeps the caller from preparing more figures than can be drawn.
        if (running.Count == threads)
        {
            var done = running[Task.WaitAny([.. running])];
            if (!done.IsCompletedSuccessfully)
                Wait();
            running.Remove(done);
        }

        running.Add(Task.Run(() => Attempt(write)));
    }

    /// <summary>Waits for the files that are being written, and throws the first fault.</summary>
    public void Wait()
    {
        Task.WhenAll(running).GetAwaiter().GetResult();
        running.Clear();
    }

    /// <exception cref="BlockedFileException">Some files could not be replaced.</exception>
    public void Finish()
    {
        Wait();
        if (blocked.Count > 0)
            throw new BlockedFileException([.. blocked.Order(StringComparer.Ordinal)]);
    }

    private void Attempt(Action write)
    {
        try
        {
            write();
        }
        catch (BlockedFileException e)
        {
            lock (blocked)
                blocked.AddRange(e.Paths);
        }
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
