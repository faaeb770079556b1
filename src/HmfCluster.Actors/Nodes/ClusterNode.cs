using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Slots;
using HmfCluster.Storage;

namespace HmfCluster.Actors.Nodes;

/// <summary>
/// One life of a node: an actor system, its region of the tiles' shards, and the threads behind them.
/// </summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    private readonly SlotThreads slots;

    private ClusterNode(ActorSystem system, SlotSetup slotSetup)
    {
        System = system;
        Cluster = Cluster.Get(system);

        slots = new(Id, slotSetup);
        var shards = new SlotShards(Cluster);
        var entity = Props.Create(() => new TileEntity(slots));
        Region = ClusterSharding
            .Get(system)
            .Start("tiles", entity, ClusterShardingSettings.Create(system), shards, shards, PoisonPill.Instance);
    }

    public ActorSystem System { get; }

    public Cluster Cluster { get; }

    /// <summary>Takes a tile to its slot, on whichever node that is.</summary>
    public IActorRef Region { get; }

    public string Id => SlotShards.NodeId(Cluster.SelfUniqueAddress);

    /// <exception cref="InputException">The user's settings are not valid.</exception>
    public static ClusterNode Start(AkkaSettings settings, Switchboard board, SlotSetup slots)
    {
        try
        {
            var config = BootstrapSetup.Create().WithConfig(settings.For(isSeed: board.ToSeed is null));
            return new(ActorSystem.Create(Switchboard.SystemName, ActorSystemSetup.Create(config, board)), slots);
        }
        catch (Exception e) when (settings.Path is { } path)
        {
            throw new InputException($"{path}: Akka cannot start with these settings: {e.GetBaseException().Message}");
        }
    }

    /// <summary>
    /// Completes when the cluster has taken this node in. Among many workers it would hear late that it is up, so it
    /// leaves it to the seed to wait for that.
    /// </summary>
    public async Task Join(CancellationToken stop)
    {
        Cluster.Join(Switchboard.MemberAddressOf(Switchboard.SeedName));
        while (!Cluster.State.Members.Any(member => member.Status == MemberStatus.Up))
            await Task.Delay(TimeSpan.FromMilliseconds(20), stop);
    }

    /// <inheritdoc cref="SlotThreads.SaveAndStop"/>
    public Task SaveAndStop() => slots.SaveAndStop();

    /// <summary>Does not leave gracefully: the link has already told the other side.</summary>
    public async ValueTask DisposeAsync()
    {
        slots.Dispose();
        await Task.WhenAny(System.Terminate(), Task.Delay(TimeSpan.FromSeconds(3)));
    }
}
