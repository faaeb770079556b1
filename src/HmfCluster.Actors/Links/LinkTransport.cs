using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Google.Protobuf;
using HmfCluster.Actors.Wire;

namespace HmfCluster.Actors.Links;

/// <summary>
/// Carries Akka's traffic over the links, so that a node needs no port for it. An address is only a name. A worker can
/// call only its seed, and the seed answers on the link by which it was called.
/// </summary>
internal sealed class LinkTransport : Transport
{
    public const string Scheme = "hmf";

    private readonly Switchboard board;

    /// <summary>Akka makes it, by this signature.</summary>
    public LinkTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        SchemeIdentifier = Scheme;
        MaximumPayloadBytes = 8_000_000;
        board = system.Settings.Setup.Get<Switchboard>().Value;
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() =>
        Task.FromResult((Switchboard.AddressOf(board.Name), board.Listener));

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<AssociationHandle> Associate(Address remoteAddress) =>
        remoteAddress.Host == Switchboard.SeedName && board.ToSeed is { } link
            ? Task.FromResult<AssociationHandle>(new LinkHandle(link, board.Name, Switchboard.SeedName))
            : Task.FromException<AssociationHandle>(
                new InvalidAssociationException("only a worker calls, and only its seed")
            );

    public override Task<bool> Shutdown() => Task.FromResult(true);
}

/// <summary>Where a node's links meet its actor system.</summary>
/// <param name="name">The node's, in Akka's addresses.</param>
/// <param name="toSeed">A worker's link. Null on the seed.</param>
internal sealed class Switchboard(string name, Link? toSeed) : Setup
{
    public const string SystemName = "hmf";
    public const string SeedName = "seed";

    public string Name => name;

    public Link? ToSeed => toSeed;

    public TaskCompletionSource<IAssociationEventListener> Listener { get; } = new();

    /// <summary>As the transport knows it. An address must have a port, though nothing listens there.</summary>
    public static Address AddressOf(string node) => new(LinkTransport.Scheme, SystemName, node, port: 1);

    /// <summary>As the cluster knows it.</summary>
    public static Address MemberAddressOf(string node) => AddressOf(node).WithProtocol($"akka.{LinkTransport.Scheme}");

    /// <summary>Lets a worker's packets in.</summary>
    public async Task Connect(Link link, string worker) =>
        (await Listener.Task).Notify(new InboundAssociation(new LinkHandle(link, name, worker)));
}

/// <summary>Akka's one association over a link. Either ends with the other.</summary>
internal sealed class LinkHandle : AssociationHandle
{
    private readonly Link link;

    public LinkHandle(Link link, string own, string other)
        : base(Switchboard.AddressOf(own), Switchboard.AddressOf(other))
    {
        this.link = link;
        _ = Deliver();
    }

    public override bool Write(ByteString payload)
    {
        link.Send(new LinkMessage.Packet(payload.ToByteArray()));
        return true;
    }

    [Obsolete("Akka calls it all the same.")]
    public override void Disassociate() => link.Dispose();

    private async Task Deliver()
    {
        var listener = await ReadHandlerSource.Task;
        await foreach (var packet in link.Packets.ReadAllAsync())
            listener.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(packet.Bytes)));
        listener.Notify(new Disassociated(DisassociateInfo.Unknown));
    }
}
