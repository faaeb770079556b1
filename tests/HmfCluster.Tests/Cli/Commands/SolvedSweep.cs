using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

/// <summary>One small sweep with every form of map, solved once for a class of tests.</summary>
public sealed class SolvedSweep : IAsyncLifetime
{
    private const string Sweep = """
        [grid]
        m0 = [0.5, 0.7, 0.9]
        energy = [-0.2, 0.1, 0.4]

        [[map]]
        name = "square"
        method = "vlasov"

        [[map]]
        name = "cafe\u0301 (1)"
        method = "equilibrium"

        [[map]]
        name = "cut"
        method = "lynden-bell"
        m0 = 0.7

        [[map]]
        name = "varied"
        method = "pendula"
        vary = { family = ["waterbag", "gaussian"], field = [0, 0.30000000000000004] }
        """;

    internal ScratchFolder Folder { get; } = new();

    public async Task InitializeAsync()
    {
        Folder.Write("sweep.toml", Sweep);
        (await Programs.Hmf(Folder, "run", "sweep.toml", "--out", "out")).Expect(0);
    }

    public Task DisposeAsync()
    {
        Folder.Dispose();
        return Task.CompletedTask;
    }
}
