using System.CommandLine;
using System.CommandLine.Parsing;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Seeds;
using HmfCluster.Actors.Ssh;
using HmfCluster.Storage;
using HmfCluster.Storage.Files;

namespace HmfCluster.Cli.Commands;

/// <summary>The flags that say where a seed's points are solved: here, and on other machines through ssh.</summary>
internal sealed class NodeFlags
{
    private const string HostRule = "HOST or HOST/SLOTS, as in lab1 or me@lab2/8, with no space and no leading dash";

    private readonly Option<int> threads = Flags.Threads(least: 0);
    private readonly Option<string[]> ssh = Flags.Texts(
        "--ssh",
        "HOST,...",
        "Start a worker on each, through ssh. HOST/8 gives it 8 slots. May be repeated."
    );
    private readonly Option<string> hostFile = Flags.Path(
        "--hosts",
        "FILE",
        "The same, with a host on each line, and # comments."
    );
    private readonly Option<string> sshCommand = Flags.Text(
        "--ssh-command",
        "COMMAND",
        "In place of ssh, as in \"ssh -F my.conf\"."
    );
    private readonly Option<int> saveEvery = Flags.Whole(
        "--save-every",
        "SECONDS",
        1,
        Flags.Year,
        600,
        "How often a running realisation is saved."
    );
    private readonly Option<string> akka = Flags.Akka();

    public ImmutableArray<Option> All => [threads, ssh, hostFile, sshCommand, saveEvery, akka];

    public static AkkaSettings ReadAkka(string? path)
    {
        var settings = AkkaSettings.Read(path);
        if (settings.HasPortSettings)
            Event
                .UnusedFlag.Log()
                .Warning("{Path:l}: akka.remote.dot-netty has no effect, as Akka needs no port of its own", path);
        return settings;
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="takesCalls">Whether workers may join by themselves.</param>
    public SeedSetup Read(ParseResult parsed, bool takesCalls)
    {
        var hosts = ReadHosts(parsed);
        if (parsed.GetValue(threads) == 0 && hosts.IsEmpty && !takesCalls)
            throw new InputException(
                "--threads must be 1 or more without --ssh, as nothing else would solve the points"
            );
        ImmutableArray<string> command = [.. CommandLineParser.SplitCommandLine(parsed.GetValue(sshCommand) ?? "ssh")];
        if (parsed.GetValue(sshCommand) is not null && (hosts.IsEmpty || command.IsEmpty))
            throw new InputException("--ssh-command must name a program, and needs --ssh or --hosts");

        return new(
            parsed.GetValue(threads),
            ReadAkka(parsed.GetValue(akka)),
            TimeSpan.FromSeconds(parsed.GetValue(saveEvery))
        )
        {
            Ssh = new(command, hosts),
        };
    }

    private static List<(string Place, string Text)> HostsIn(string path)
    {
        var lines = TextFile
            .Read(path)
            .Split('\n')
            .Select((line, index) => (Place: $"{path}:{index + 1}", Text: line.Split('#')[0].Trim()));
        return lines.Where(line => line.Text != "").ToList() is [_, ..] hosts
            ? hosts
            : throw new InputException($"{path} names no host");
    }

    private ImmutableArray<SshHost> ReadHosts(ParseResult parsed)
    {
        var listed = (parsed.GetValue(ssh) ?? []).SelectMany(
            list => list.Split(','),
            (_, text) => (Place: "--ssh", Text: text.Trim())
        );
        var given = listed.Concat(parsed.GetValue(hostFile) is { } path ? HostsIn(path) : []).ToList();
        if (given.FindAll(host => SshHost.Parse(host.Text) is null) is [_, ..] faulty)
            throw new InputException(
                faulty.Select(host => $"{host.Place}: '{TextFile.Excerpt(host.Text)}' must be {HostRule}")
            );

        // A second worker on one machine would only fight the first for its cores.
        return [.. given.Select(host => SshHost.Parse(host.Text)!).DistinctBy(host => host.Name)];
    }
}
