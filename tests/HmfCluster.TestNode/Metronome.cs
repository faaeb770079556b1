using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.TestNode;

/// <summary>
/// The method "metronome": sleeps for a second, and gives as m_qss the seconds since its slot began the point before (0
/// for the first). A slot that is never kept waiting gives 1.
/// </summary>
internal sealed class Metronome : ISolver
{
    [ThreadStatic]
    private static long lastBeat;

    public static MethodKind Kind { get; } = new("metronome", 1, MethodRole.Theory, _ => new Metronome());

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        var now = Stopwatch.GetTimestamp();
        var period = lastBeat == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(lastBeat, now);
        lastBeat = now;
        Thread.Sleep(TimeSpan.FromSeconds(1));
        return PointResult.Ok(period.TotalSeconds);
    }
}
