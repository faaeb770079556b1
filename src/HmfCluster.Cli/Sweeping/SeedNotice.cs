using HmfCluster.Actors.Events;
using HmfCluster.Cli.Logging;
using HmfCluster.Storage.Checkpoints;

namespace HmfCluster.Cli.Sweeping;

/// <summary>Tells where a seed listens: in the log, and for as long as it does in its folder.</summary>
internal sealed class SeedNotice : IDisposable
{
    private readonly string folder;

    /// <param name="folder">The output folder, whose lock the caller holds.</param>
    /// <param name="address">Null for a sweep that opens no port.</param>
    public SeedNotice(string folder, SeedAddressFile? address)
    {
        this.folder = folder;
        SeedAddressFile.Remove(folder);
        if (address is null)
            return;

        address.Write(folder);
        WorkerCommand =
            $"hmf worker --seed {Shell.Quote(address.Address)}"
            + (address.KeyPath is { } key ? $" --key {Shell.Quote(key)}" : "");
        Event
            .Listening.Log()
            .ForContext("Address", address.Address)
            .Information("Start workers with: {Command:l}", WorkerCommand);
    }

    public string? WorkerCommand { get; }

    public void Dispose() => SeedAddressFile.Remove(folder);
}
