using System.Collections.Concurrent;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// A node's slots. Each has its own thread: on the pool that Akka shares, numerics would starve the heartbeats.
/// </summary>
internal sealed class SlotThreads(string node, int count, ImmutableArray<Method> methods) : IDisposable
{
    /// <summary>
    /// A method keeps the tables that it builds, which for thousands of methods would fill the memory.
    /// </summary>
    private const int MostMethodsKept = 64;

    private readonly SlotThread[] threads = [.. Enumerable.Range(0, count).Select(index => new SlotThread(index))];

    /// <summary>
    /// Calls <paramref name="abandoned"/> when the slot gets a later tile, or at once if it has one or is not here.
    /// </summary>
    public void Start(Tile tile, TileProgress progress, Action<TileSolved> solved, Action abandoned)
    {
        void Work(CancellationToken cancellation) =>
            solved(new TileSolver(MethodOf(tile), progress, cancellation).Solve(tile));

        var superseded =
            tile.Slot.Node == node
                ? threads[tile.Slot.Index].Start(tile.Id, Work)
                : new CancellationToken(canceled: true);
        superseded.Register(abandoned);
    }

    public void Dispose() => Array.ForEach(threads, thread => thread.Dispose());

    private Method MethodOf(Tile tile) =>
        methods.Length <= MostMethodsKept ? methods[tile.Method] : methods[tile.Method].Copy();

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
