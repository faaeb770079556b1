using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Remote.Transport.DotNetty;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Slots;
using HmfCluster.Storage;

namespace HmfCluster.Actors.Nodes;

/// <summary>What a node is made from, whether seed or worker.</summary>
internal sealed record NodeSetup(NodeAddress Address, int Port, int Threads, ClusterKey Key, AkkaSettings Settings);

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

        // Akka runs its coordinated shutdown when a peer dies during a TLS handshake, which would let any worker take
        // the seed along. That shutdown runs only once, so it is spent here on its last phase, which the settings leave
        // empty.
        _ = CoordinatedShutdown
            .Get(system)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);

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

    /// <exception cref="InputException">The port is taken, or the user's settings are not valid.</exception>
    public static ClusterNode Start(string clusterName, NodeSetup setup, bool isSeed, SlotSetup slots)
    {
        var tls = new DotNettySslSetup(
            setup.Key.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (shown, _, _, _, _) => setup.Key.Matches(shown)
        );
        setup.Address.Listen(setup.Port).Dispose();
        try
        {
            var config = BootstrapSetup.Create().WithConfig(setup.Settings.For(setup.Address, setup.Port, isSeed));
            return new(ActorSystem.Create(clusterName, ActorSystemSetup.Create(config, tls)), slots);
        }
        catch (Exception e) when (setup.Settings.Path is { } path)
        {
            throw new InputException($"{path}: Akka cannot start with these settings: {e.GetBaseException().Message}");
        }
    }

    /// <summary>Completes when the cluster has taken this node in.</summary>
    public async Task Join(Address seed, CancellationToken stop)
    {
        Cluster.Join(seed);
        while (Cluster.SelfMember.Status is not (MemberStatus.Up or MemberStatus.WeaklyUp))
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
