using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// Helps one thread with its loops. A pass over a million particles is too short to wake a sleeping thread for, as
/// Parallel.For would, so between passes the helpers spin.
/// </summary>
/// <param name="size">How many threads may work now, with the caller's. It is asked before each loop.</param>
internal sealed class Team(Func<int> size) : IDisposable
{
    private static readonly TimeSpan LongestSpin = TimeSpan.FromMilliseconds(2);

    private volatile Loop? current;
    private volatile bool isDisposed;
    private int started = 1;

    /// <summary>This is a <see cref="Core.Methods.Threads"/>.</summary>
    public void Run(int count, Action<int> work)
    {
        var loop = new Loop(count, work, Math.Clamp(size(), 1, Math.Max(count, 1)));
        current = loop;
        for (; started < loop.Threads; started++)
            new Thread(member => Help((int)member!)) { IsBackground = true, Name = "helper" }.Start(started);
        loop.Join(member: 0);
        WaitUntil(() => loop.IsDone);
        loop.Failure?.Throw();
    }

    public void Dispose() => isDisposed = true;

    private static void WaitUntil(Func<bool> condition)
    {
        var since = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (Stopwatch.GetElapsedTime(since) < LongestSpin)
                Thread.SpinWait(4);
            else
                Thread.Sleep(LongestSpin);
        }
    }

    private void Help(int member)
    {
        Loop? last = null;
        while (!isDisposed)
        {
            WaitUntil(() => isDisposed || (current != last && member < current?.Threads));
            last = current;
            last?.Join(member);
        }
    }

    private sealed class Loop(int count, Action<int> work, int threads)
    {
        private readonly bool[] isTaken = new bool[count];
        private int done;

        public int Threads => threads;

        public bool IsDone => Volatile.Read(ref done) == count;

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>
        /// Each begins with the same items as last time, which are in its cache, and then takes what is left.
        /// </summary>
        public void Join(int member)
        {
            var first = (long)member * count / threads;
            for (var i = 0; i < count; i++)
            {
                var item = (int)((first + i) % count);
                if (!isTaken[item] && !Interlocked.Exchange(ref isTaken[item], true))
                    Do(item);
            }
        }

        private void Do(int item)
        {
            try
            {
                if (Failure is null)
                    work(item);
            }
            catch (Exception e)
            {
                Failure = ExceptionDispatchInfo.Capture(e);
            }

            Interlocked.Increment(ref done);
        }
    }
}
