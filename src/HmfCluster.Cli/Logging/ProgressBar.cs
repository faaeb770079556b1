using HmfCluster.Sweeps.Scheduling;
using Spectre.Console;
using Progress = HmfCluster.Sweeps.Scheduling.Progress;

namespace HmfCluster.Cli.Logging;

/// <summary>A bar below the log, when standard error is a terminal.</summary>
internal sealed class ProgressBar(ProgressContext context, IProgress<Progress> next) : IProgress<Progress>
{
    private readonly ProgressTask task = context.AddTask("starting");

    /// <summary>
    /// Runs the sweep with an observer that draws the bar and passes progress on to <paramref name="next"/>.
    /// </summary>
    public static async Task<Outcome> ShowDuring(
        IProgress<Progress> next,
        Func<IProgress<Progress>, Task<Outcome>> sweep
    )
    {
        var terminal = Console.Error;
        if (
            Console.IsErrorRedirected
            || !ConsoleOn(new AnsiConsoleOutput(terminal), AnsiSupport.Detect).Profile.Capabilities.Ansi
        )
            return await sweep(next);

        var console = ConsoleOn(new TerminalOutput(new ForgivingWriter(terminal)), AnsiSupport.Yes);
        await using var aboveBar = new AboveBar(console);
        Console.SetError(aboveBar);
        try
        {
            return await console
                .Progress()
                .AutoRefresh(false)
                .AutoClear(true)
                .Columns(new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn { Alignment = Justify.Left })
                .StartAsync(context => sweep(new ProgressBar(context, next)));
        }
        finally
        {
            Console.SetError(terminal);
        }
    }

    public void Report(Progress progress)
    {
        task.Value = task.MaxValue * (progress.WorkDone ?? 0);
        task.Description = $"{Wording.Count(progress)}, {Wording.Pace(progress)}";
        context.Refresh();
        next.Report(progress);
    }

    private static IAnsiConsole ConsoleOn(IAnsiConsoleOutput output, AnsiSupport ansi) =>
        AnsiConsole.Create(
            new()
            {
                Out = output,
                Ansi = ansi,
                Interactive = InteractionSupport.Yes,
            }
        );

    /// <summary>Spectre takes any writer but the console's own for a file, which has no width and no colours.</summary>
    private sealed class TerminalOutput(TextWriter writer) : IAnsiConsoleOutput
    {
        private readonly AnsiConsoleOutput console = new(Console.Error);

        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => console.Width;

        public int Height => console.Height;

        public void SetEncoding(System.Text.Encoding encoding) => console.SetEncoding(encoding);
    }

    /// <summary>
    /// Hands each log line to Spectre, which redraws the bar below it. Lines are not wrapped, so a command can be
    /// copied.
    /// </summary>
    private sealed class AboveBar(IAnsiConsole console)
        : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
    {
        private const string EraseBelow = "\e[J";

        public override void Flush()
        {
            console.Write(new ControlCode(EraseBelow + ToString()));
            GetStringBuilder().Clear();
        }
    }
}
