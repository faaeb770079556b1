using HmfCluster.Actors.Events;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Seeds;
using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Actors.Ssh;

/// <summary>Keeps a worker running on each host, for as long as the seed takes any.</summary>
internal sealed class Fleet(SshSetup setup, WorkerLinks links) : IDisposable
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    /// <summary>For a login, and then for the start of a worker.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromMinutes(2);

    /// <summary>Trying these again would only have the account locked.</summary>
    private static readonly (string Message, string Advice)[] LastingFaults =
    [
        ("Permission denied", "hmf types no password, so give it a key: ssh-copy-id HOST"),
        ("Too many authentication failures", "name the right key in your ssh config"),
        ("Host key verification failed", "log in once with ssh HOST, and check its key"),
    ];

    private readonly Lazy<Build> build = new(Build.Own);

    /// <summary>One host at a time gets the build, as the next may share its home folder.</summary>
    private readonly SemaphoreSlim sending = new(1);

    /// <summary>Completes when it is stopped, or has given up on every host.</summary>
    public Task Run(CancellationToken stop) =>
        Task.WhenAll(setup.Hosts.Select(host => Task.Run(() => Keep(host, stop), CancellationToken.None)));

    public void Dispose() => sending.Dispose();

    private static async Task<Fault> FaultOf(SshProcess ssh, SshHost host)
    {
        // ssh exits with 255 for its own faults, a shell with 126 or 127 for a program that cannot run, and hmf with 2.
        var (exitCode, errors) = await ssh.End();
        var why = errors.LastOrDefault("the connection closed").TrimEnd('.');
        var advice = LastingFaults
            .FirstOrDefault(fault => errors.Any(line => line.Contains(fault.Message, StringComparison.Ordinal)))
            .Advice;
        return exitCode == 255 && advice is not null
            ? new($"{why}; {advice.Replace("HOST", host.Name, StringComparison.Ordinal)}", IsLasting: true)
            : new(why, IsLasting: exitCode is 2 or 126 or 127);
    }

    private async Task Keep(SshHost host, CancellationToken stop)
    {
        var pause = FirstPause;
        string? lastWhy = null;
        try
        {
            while (!links.IsClosing)
            {
                var began = DateTime.UtcNow;
                var fault = await Try(host, stop);
                if (fault is not null && fault.Why != lastWhy && !links.IsClosing)
                    Event
                        .HostFailed.Log()
                        .Warning(
                            "Host {Host:l}: {Why:l}. {Next:l}",
                            host.Name,
                            fault.Why,
                            fault.IsLasting ? "The sweep goes on without it" : "It will be tried again"
                        );
                if (fault?.IsLasting == true)
                    return;

                lastWhy = fault?.Why;
                pause = DateTime.UtcNow - began > LongestPause ? FirstPause : pause;
                await Task.Delay(pause, stop);
                pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, LongestPause.Ticks));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The seed is ending, and has ended each ssh.
        }
    }

    /// <summary>One life of a worker. Null if it ran, as the seed then logs its end.</summary>
    private async Task<Fault?> Try(SshHost host, CancellationToken stop)
    {
        try
        {
            var fault = await Work(host, stop);
            return fault?.Why == HostScripts.Missing ? await Install(host, stop) ?? await Work(host, stop) : fault;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or TimeoutException)
        {
            return new(e is TimeoutException ? "no worker started in time" : e.Message);
        }
    }

    private async Task<Fault?> Work(SshHost host, CancellationToken stop)
    {
        using var ssh = new SshProcess(setup, host);
        var word = await ssh.Ask(HostScripts.Start(build.Value, host.Slots), stop).WaitAsync(StartPatience, stop);
        if (word?.Split(' ', 2) is [HostScripts.Foreign, var platform])
            return new(
                $"it is {platform}, where this build cannot run; "
                    + $"install hmf {Product.Release} there, on the PATH or as a .NET tool",
                IsLasting: true
            );
        if (word != HostScripts.Ready)
            return word is null ? await FaultOf(ssh, host) : new(word);

        var linkEnded = new TaskCompletionSource();
        void Take(Stream connection, string purpose)
        {
            var serving = links.Take(connection, purpose, host.Name, stop);
            if (purpose == Purpose.Link)
                serving.ContinueWith(_ => linkEnded.TrySetResult(), TaskScheduler.Default);
        }

        await using (var tunnel = Tunnel.ToWorker(ssh, Take))
            await Task.WhenAny(linkEnded.Task, tunnel.Closed).WaitAsync(stop);
        var fault = await FaultOf(ssh, host);
        return fault.IsLasting ? fault : null;
    }

    private async Task<Fault?> Install(SshHost host, CancellationToken stop)
    {
        await sending.WaitAsync(stop);
        try
        {
            using var ssh = new SshProcess(setup, host);
            var word = await ssh.Ask(HostScripts.Install(build.Value), stop).WaitAsync(StartPatience, stop);
            if (word == HostScripts.Send)
                word = await Send(ssh, host, stop);
            return word == HostScripts.Stored ? null : await FaultOf(ssh, host);
        }
        finally
        {
            sending.Release();
        }
    }

    private async Task<string?> Send(SshProcess ssh, SshHost host, CancellationToken stop)
    {
        Event
            .BuildSent.Log()
            .Information("Sending hmf to {Host:l}, once: {Megabytes} MB", host.Name, build.Value.Bytes / 1_000_000);
        try
        {
            await using var input = ssh.Input;
            await build.Value.Pack(input, stop);
        }
        catch (IOException)
        {
            // The host has stopped reading, and its messages say why.
        }

        return await ssh.NextWord(stop);
    }

    /// <summary>Why a host has no worker, and whether another try would be in vain.</summary>
    private sealed record Fault(string Why, bool IsLasting = false);
}
