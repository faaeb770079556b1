using HmfCluster.Actors.Ssh;
using HmfCluster.Actors.Workers;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Actors;

public sealed class AddressTests
{
    [Theory]
    [InlineData("lab1", "lab1", null)]
    [InlineData("me@lab-2.example.org/8", "me@lab-2.example.org", 8)]
    [InlineData("ssh://me@[fd00::1]:2222/16", "ssh://me@[fd00::1]:2222", 16)]
    [InlineData("::1", "::1", null)]
    public void A_host_is_any_destination_of_ssh_with_its_slots(string text, string name, int? slots) =>
        Assert.Equal(new(name, slots), SshHost.Parse(text));

    [Theory]
    [InlineData("-oProxyCommand=x")]
    [InlineData("me@-v")]
    [InlineData("lab1 ls")]
    [InlineData("lab1;ls")]
    [InlineData("$(ls)")]
    [InlineData("`ls`@lab1")]
    [InlineData("lab1\n")]
    [InlineData("lab1/0")]
    [InlineData("")]
    public void A_host_can_become_neither_an_option_nor_a_command(string text) => Assert.Null(SshHost.Parse(text));

    [Theory]
    [InlineData("node01", "node01", 4630)]
    [InlineData("10.0.0.5:80", "10.0.0.5", 80)]
    [InlineData("[::1]:5000", "::1", 5000)]
    [InlineData("[fd00::2]", "fd00::2", 4630)]
    public void A_seed_is_named_by_a_host_or_an_address_of_either_kind(string text, string host, int port) =>
        Assert.Equal(new(host, port), SeedLocation.Parse(text).Find().Address);

    [Fact]
    public async Task Init_writes_the_job_scripts_and_keeps_what_is_there()
    {
        using var folder = new ScratchFolder();
        folder.Write("sweep.toml", "mine");
        folder.Write("slurm.sh", "mine");

        (await Programs.Hmf(folder, "init", "--slurm")).Expect(0);

        Assert.All(["sweep.toml", "slurm.sh"], name => Assert.Equal("mine", File.ReadAllText(folder[name])));
        Assert.All(["slurm-array.sh", "slurm-workers.sh"], name =>
            Assert.Equal(
                File.ReadAllText(Path.Combine(Programs.Repository, "config", name)),
                File.ReadAllText(folder[name])
            )
        );
    }
}
