using HmfCluster.Cli.Logging;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

public class FlagTests
{
    [Theory]
    [InlineData("run sweep.toml --threads 0", "--threads must be 1 or more without --ssh")]
    [InlineData("run sweep.toml --threads many", "--threads must be a whole number")]
    [InlineData("run sweep.toml --threads", "--threads")]
    [InlineData("run missing.toml", "missing.toml: no such file")]
    [InlineData("run sweep.toml --out sweep.toml", "sweep.toml is a file; --out names a folder")]
    [InlineData("run sweep.toml --akka broken.conf", "broken.conf: these are not valid Akka settings")]
    [InlineData("seed sweep.toml --port 70000", "--port must be a whole number from 0 to 65535")]
    [InlineData("seed sweep.toml --host node:4630", "--host must be a host name or an IP address, without a port")]
    [InlineData("seed sweep.toml --host 192.0.2.1", "add --bind 0.0.0.0")]
    [InlineData("seed sweep.toml --bind 192.0.2.1", "--bind 192.0.2.1 is not this machine, whose addresses are")]
    [InlineData("worker", "--seed")]
    [InlineData("worker --seed 127.0.0.1:port", "--seed must be HOST:PORT")]
    [InlineData("worker --seed 127.0.0.1:1 --wait -1", "--wait must be a whole number")]
    [InlineData("worker --seed 127.0.0.1:1 --key sweep.toml", "sweep.toml is not a cluster key")]
    [InlineData("status nowhere", "checkpoint.db does not exist")]
    public async Task A_bad_value_is_named_and_nothing_is_written(string command, string message)
    {
        using var folder = new ScratchFolder();
        folder.Write("sweep.toml", "[[map]]\nname = 'lo'\nmethod = 'lo'\nm0 = 0.5\nenergy = 0");
        folder.Write("broken.conf", "hmf.silence-limit = soon");

        var refused = (await Programs.Hmf(folder, command.Split(' '))).Expect(2);

        Assert.Contains(message, refused.Log);
        Assert.Equal(2, Directory.GetFileSystemEntries(folder.Root).Length);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("seed")]
    [InlineData("worker")]
    [InlineData("status")]
    public async Task Help_has_examples(string command)
    {
        using var folder = new ScratchFolder();

        Assert.Matches(
            $@"Examples:\s+hmf {command} ",
            (await Programs.Hmf(folder, command, "--help")).Expect(0).Output
        );
    }

    [Theory]
    [InlineData(0.2, "under 1 s")]
    [InlineData(119, "119 s")]
    [InlineData(590, "10 min")]
    [InlineData(9000, "2 h 30 min")]
    [InlineData(270_000, "3 d 3 h")]
    public void Durations_read_at_a_glance(double seconds, string text) =>
        Assert.Equal(text, Wording.Duration(seconds));

    [Fact]
    public void A_sweep_with_one_point_left_is_not_called_complete() =>
        Assert.Equal("99999/100000 points (99.9%)", Wording.Count(99_999, 100_000, 0));
}
