using System.Text;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Logging;

/// <summary>Prints the counts as lines of JSON, for the program that started the sweep.</summary>
/// <param name="next">Hears of the progress too.</param>
/// <param name="unread">Called once that program has gone.</param>
internal sealed class ProgressLines(IProgress<Progress> next, Action unread) : IProgress<Progress>
{
    private readonly Stream output = StandardOutput.Open();

    public void Report(Progress progress)
    {
        var line = FormattableString.Invariant(
            $"{{\"total\":{progress.Total},\"done\":{progress.Done},\"failed\":{progress.Failed}}}\n"
        );
        try
        {
            output.Write(Encoding.UTF8.GetBytes(line));
        }
        catch (IOException)
        {
            unread();
        }

        next.Report(progress);
    }
}
