using HmfCluster.Actors.Events;

namespace HmfCluster.Cli.Sweeping;

/// <summary>Says once that an edit of the sweep file does not reach the running sweep.</summary>
internal sealed class EditWatch : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly string path;
    private readonly Timer timer;
    private readonly string? text;

    public EditWatch(string path)
    {
        this.path = path;
        text = Read();
        timer = new(_ => Look(), null, Interval, Interval);
    }

    public ValueTask DisposeAsync() => timer.DisposeAsync();

    private void Look()
    {
        if (text is null || Read() is not { } now || now == text)
            return;
        timer.Change(Timeout.Infinite, Timeout.Infinite);
        Event
            .SweepEdited.Log()
            .Warning(
                "{Path:l} has changed, but this run keeps the earlier sweep. "
                    + "To apply it, stop the run and start it again: finished points are reused",
                path
            );
    }

    /// <summary>Null for a pipe, which has no length, and for a file that an editor is just replacing.</summary>
    private string? Read()
    {
        try
        {
            var file = new FileInfo(path);
            return (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Length: > 0 }
                ? File.ReadAllText(path)
                : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
