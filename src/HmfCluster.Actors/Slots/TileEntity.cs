using Akka.Actor;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>One tile on its node. It lives until its slot gets the next, so that it can answer again if a message was lost.</summary>
internal sealed class TileEntity : ReceiveActor
{
    public TileEntity(SlotThreads slots) => Receive<Tile>(tile =>
    {
        var (self, coordinator) = (Self, Sender);
        SweepEvent answer = new TileUnderway(tile.Slot, tile.Id);
        slots.Start(tile, solved: self.Tell, abandoned: () => self.Tell(PoisonPill.Instance));
        Become(() =>
        {
            Receive<Tile>(_ => Sender.Tell(answer, ActorRefs.NoSender));
            Receive<TileSolved>(solved => coordinator.Tell(answer = solved, ActorRefs.NoSender));
        });
    });
}
