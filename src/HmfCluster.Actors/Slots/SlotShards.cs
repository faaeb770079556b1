using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using HmfCluster.Sweeps.Scheduling;
using Allocations = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef,
    System.Collections.Immutable.IImmutableList<string>
>;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// One shard per slot and one entity per tile. A shard's id names its node, so it is placed once and never moves. A
/// shard per tile would put every tile through the shard coordinator, which manages about fifty a second.
/// </summary>
internal sealed class SlotShards(Cluster cluster) : IMessageExtractor, IShardAllocationStrategy
{
    public static string NodeId(UniqueAddress node) => $"{node.Address.Host}_{(uint)node.Uid}";

    public string? EntityId(object message) => (message as Tile)?.Id.ToString(CultureInfo.InvariantCulture);

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => message is Tile { Slot: var slot } ? $"{slot.Node}_{slot.Index}" : null;

    public string ShardId(string entityId, object? messageHint = null) => ShardId(messageHint ?? entityId) ?? entityId;

    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Allocations currentShardAllocations)
    {
        var node = cluster.State.Members.FirstOrDefault(member =>
            shardId.StartsWith($"{NodeId(member.UniqueAddress)}_", StringComparison.Ordinal)
        );

        // Nobody: the node's region has yet to register, and the request will come again. The requester: the node is
        // gone, and its last tiles must land somewhere to be dropped.
        return Task.FromResult(
            node is null
                ? requester
                : currentShardAllocations.Keys.FirstOrDefault(region => AddressOf(region) == node.Address)
                    ?? ActorRefs.Nobody
        );
    }

    public Task<IImmutableSet<string>> Rebalance(
        Allocations currentShardAllocations,
        IImmutableSet<string> rebalanceInProgress
    ) => Task.FromResult<IImmutableSet<string>>([]);

    private Address AddressOf(IActorRef region) =>
        region.Path.Address.HasLocalScope ? cluster.SelfAddress : region.Path.Address;
}
