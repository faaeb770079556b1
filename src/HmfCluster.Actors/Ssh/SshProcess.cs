using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace HmfCluster.Actors.Ssh;

/// <summary>One run of the system's ssh, with a shell at its other end.</summary>
internal sealed class SshProcess : IDisposable
{
    /// <summary>
    /// Begins each line that is meant for the seed. All else is a banner, or a login script's chatter.
    /// </summary>
    public const string Mark = "hmf-says:";

    private const int LinesKept = 5;
    private const int LongestLine = 500;

    /// <summary>They come after the user's own options, which therefore win.</summary>
    private static readonly string[] Options =
    [
        "-T",
        "-oBatchMode=yes",
        "-oConnectTimeout=20",
        "-oServerAliveInterval=15",
        "-oClearAllForwardings=yes",
        "-oRemoteCommand=none",
    ];

    private readonly Process process;
    private readonly ConcurrentQueue<string> lastErrors = [];

    /// <exception cref="IOException">The program cannot be started.</exception>
    public SshProcess(SshSetup setup, SshHost host)
    {
        // The host's login shell may be of any kind, so the script goes to sh on its input.
        string[] command = [.. setup.Command, .. Options, "--", host.Name, "sh -s"];
        var start = Shielded(command);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            process = Process.Start(start) ?? throw new IOException($"{command[0]} did not start");
        }
        catch (Win32Exception e)
        {
            throw new IOException($"{command[0]} cannot be started: {e.Message}", e);
        }

        process.ErrorDataReceived += (_, line) => Remember(line.Data);
        process.BeginErrorReadLine();
    }

    public Stream Input => process.StandardInput.BaseStream;

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>Sends a script, and gives its first word to the seed. Null if ssh ends without one.</summary>
    public async Task<string?> Ask(string script, CancellationToken stop)
    {
        try
        {
            // The braces make sh read it all before it runs any, so it takes none of what follows.
            await Input.WriteAsync(Encoding.UTF8.GetBytes($"{{\n{script}\nexit\n}}\n"), stop);
            await Input.FlushAsync(stop);
        }
        catch (IOException)
        {
            // It has ended, and its messages say why.
        }

        return await NextWord(stop);
    }

    /// <summary>It reads byte by byte, as what follows the line belongs to the tunnel.</summary>
    public async Task<string?> NextWord(CancellationToken stop)
    {
        var line = new StringBuilder();
        var next = new byte[1];
        while (await Output.ReadAsync(next, stop) == 1)
        {
            if (next[0] != '\n')
                line.Append((char)next[0], repeatCount: line.Length < LongestLine ? 1 : 0);
            else if (line.ToString() is var text && text.StartsWith(Mark, StringComparison.Ordinal))
                return text[Mark.Length..].Trim();
            else
                line.Clear();
        }

        return null;
    }

    /// <summary>Closes its input, and waits a moment for its end. Gives its exit code, and its last messages.</summary>
    public async Task<(int? ExitCode, string[] Errors)> End()
    {
        try
        {
            Input.Dispose();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(2));
        }
        catch (Exception e) when (e is IOException or TimeoutException)
        {
            // Disposing ends it.
        }

        return (process.HasExited ? process.ExitCode : null, [.. lastErrors]);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    /// <summary>
    /// A terminal sends Ctrl-C to ssh too, which would cut the worker off before it has saved. ssh leaves a signal
    /// ignored that it was started with so. It still ends with the seed, as its input then closes.
    /// </summary>
    private static ProcessStartInfo Shielded(string[] command) =>
        OperatingSystem.IsWindows()
            ? new(command[0], command[1..]) { CreateNewProcessGroup = true }
            : new("/bin/sh", ["-c", "trap '' INT HUP TERM USR1 USR2; exec \"$@\"", "sh", .. command]);

    private void Remember(string? line)
    {
        if (string.IsNullOrWhiteSpace(line))
            return;
        lastErrors.Enqueue(string.Concat(line.Trim().Take(LongestLine).Where(letter => !char.IsControl(letter))));
        if (lastErrors.Count > LinesKept)
            lastErrors.TryDequeue(out _);
    }
}
