using System.Collections.Concurrent;
using HmfCluster.Actors.Saves;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// A node's slots. Each has its own thread: on the pool that Akka shares, numerics would starve the heartbeats.
/// </summary>
internal sealed class SlotThreads(string node, SlotSetup setup) : IDisposable
{
    private readonly KnownMethods methods = new(setup.Catalog, setup.Slots);
    private readonly Memory memory = new();
    private readonly CancellationTokenSource stopping = new();
    private int busy;
    private int borrowers;

    private readonly SlotThread[] threads =
    [
        .. Enumerable.Range(0, setup.Slots).Select(index => new SlotThread(index)),
    ];

    /// <summary>
    /// Calls <paramref name="abandoned"/> when the slot gets a later tile, or at once if it has one or is not here.
    /// </summary>
    public void Start(Tile tile, TileProgress progress, Action<TileSolved> solved, Action abandoned)
    {
        void Work(CancellationToken superseded) => solved(Solve(tile, progress, superseded));

        var token =
            tile.Slot.Node == node
                ? threads[tile.Slot.Index].Start(tile.Id, Work)
                : new CancellationToken(canceled: true);
        token.Register(abandoned);
    }

    /// <summary>Has each long point saved, and completes when no slot works any more.</summary>
    public async Task SaveAndStop()
    {
        await stopping.CancelAsync();
        while (Volatile.Read(ref busy) > 0)
            await Task.Delay(TimeSpan.FromMilliseconds(10));
    }

    public void Dispose() => Array.ForEach(threads, thread => thread.Dispose());

    private TileSolved Solve(Tile tile, TileProgress progress, CancellationToken abandoned)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(abandoned, stopping.Token);

        // Those that borrow share the idle threads equally.
        var borrows = false;
        using var team = new Team(() =>
        {
            if (!borrows)
                Interlocked.Increment(ref borrowers);
            borrows = true;
            return 1 + (Math.Min(setup.Threads, Environment.ProcessorCount) - busy) / borrowers;
        });

        Interlocked.Increment(ref busy);
        try
        {
            var work = new SlotWork(setup.Saving, team.Run, abandoned, stopping.Token, ending.Token);
            return new TileSolver(methods, memory, progress, work).Solve(tile);
        }
        finally
        {
            Interlocked.Decrement(ref busy);
            if (borrows)
                Interlocked.Decrement(ref borrowers);
        }
    }

    private sealed class SlotThread : IDisposable
    {
        private readonly BlockingCollection<Action> jobs = [];
        private readonly Lock gate = new();
        private CancellationTokenSource current = new();
        private long latest;

        public SlotThread(int index) => new Thread(Run) { IsBackground = true, Name = $"slot {index}" }.Start();

        public CancellationToken Start(long tile, Action<CancellationToken> work)
        {
            lock (gate)
            {
                if (tile <= latest)
                    return new(canceled: true);
                current.Cancel();
                latest = tile;
                current = new();
                var superseded = current.Token;
                jobs.Add(() => work(superseded));
                return superseded;
            }
        }

        public void Dispose()
        {
            lock (gate)
            {
                latest = long.MaxValue;
                current.Cancel();
                jobs.CompleteAdding();
            }
        }

        private void Run()
        {
            foreach (var job in jobs.GetConsumingEnumerable())
            {
                try
                {
                    job();
                }
                catch (OperationCanceledException)
                {
                    // Nobody waits for this tile any more.
                }
            }
        }
    }
}

/// <summary>What a node's slots solve, and with what.</summary>
/// <param name="Catalog">The methods that a tile may name.</param>
/// <param name="Largest">The largest point that the sweep is known to have.</param>
/// <param name="Threads">How many may work at once.</param>
/// <param name="Saving">Where long points are saved, and how often.</param>
internal sealed record SlotSetup(MethodCatalog Catalog, Footprint Largest, int Threads, Saving Saving)
{
    /// <summary>One for each thread, if the memory holds as many points.</summary>
    public int Slots { get; } = Memory.SlotsFor(Largest, Threads);
}
