using Akka.Actor;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// One tile on its node. It lives until its slot gets the next, so that it can answer again if a message was lost.
/// </summary>
internal sealed class TileEntity : ReceiveActor
{
    private readonly SlotThreads slots;
    private readonly TileProgress progress = new();
    private IActorRef? coordinator;
    private TileSolved? answer;

    public TileEntity(SlotThreads slots)
    {
        this.slots = slots;
        Receive<Tile>(tile => coordinator is null, Start);
        Receive<Tile>(AnswerAgain);
        Receive<TileSolved>(Finish);
    }

    private void Start(Tile tile)
    {
        // Self is known only on the actor's own thread.
        var self = Self;
        coordinator = Sender;
        slots.Start(tile, progress, solved: self.Tell, abandoned: () => self.Tell(PoisonPill.Instance));
    }

    private void AnswerAgain(Tile tile)
    {
        var (points, seconds) = progress.SoFar;
        Sender.Tell(answer ?? (SweepEvent)new TileUnderway(tile.Slot, tile.Id, points, seconds), ActorRefs.NoSender);
    }

    private void Finish(TileSolved solved)
    {
        answer = solved;
        coordinator?.Tell(solved, ActorRefs.NoSender);
    }
}
