namespace HmfCluster.Core.Methods;

/// <summary>
/// A solver whose points can take days. It gives each as a run that the caller advances, so the caller decides when to
/// report, save or stop.
/// </summary>
internal interface ILongSolver : ISolver
{
    /// <summary>Whether a run may end before its share reaches 1.</summary>
    bool MayEndEarly { get; }

    /// <summary>How many bytes the state of a run has.</summary>
    long StateBytes { get; }

    /// <summary>The run at its start. Cancelling ends any call to it.</summary>
    ILongRun Begin(GridPoint point, Threads threads, CancellationToken cancellation);
}

/// <summary>A point on its way. Its result has the same bits however often it is saved and restored.</summary>
internal interface ILongRun : IDisposable
{
    /// <summary>Null until it has ended.</summary>
    PointResult? Result { get; }

    /// <summary>How much of it is done, from 0 to 1.</summary>
    double Share { get; }

    /// <summary>Does about a tenth of a millisecond of work, or one step if that is longer.</summary>
    void Advance();

    /// <summary>Gives its whole state, in pieces.</summary>
    void Save(Action<ReadOnlySpan<byte>> write);

    /// <summary>Takes the state of a run of the same method and point, by having the same pieces filled.</summary>
    void Restore(Action<Span<byte>> read);
}

/// <summary>Calls <paramref name="work"/> with each number below the count, in any order and on any threads.</summary>
internal delegate void Threads(int count, Action<int> work);

internal static class LongRuns
{
    public static void OnThisThread(int count, Action<int> work)
    {
        for (var i = 0; i < count; i++)
            work(i);
    }

    public static PointResult Finish(this ILongRun run)
    {
        while (run.Result is null)
            run.Advance();
        return run.Result;
    }
}
