using HmfCluster.Core.Measurements;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Dynamics;

/// <summary>Watches a run of a flow or of particles. It never changes their motion.</summary>
/// <typeparam name="TRun">How much of the run it must see. A meter needs only an <see cref="IRunView"/>.</typeparam>
internal interface IWatcher<in TRun>
{
    /// <summary>Is shown the run at t = 0, again if it restarts, and after each step.</summary>
    /// <param name="now">When that is.</param>
    /// <param name="run">Valid only during the call.</param>
    void See(in Instant now, TRun run);
}

/// <summary>The moment between two steps.</summary>
/// <param name="Time">Since the start.</param>
/// <param name="Weight">Its share in a mean over the window. 0 outside that.</param>
/// <param name="Next">The step that follows. It has no length at the end of a flow.</param>
/// <param name="StepsInWindow">How many the window has in all.</param>
/// <param name="Meters">Those of the run, which have seen this moment already.</param>
internal readonly record struct Instant(double Time, double Weight, Step Next, long StepsInWindow, Meters? Meters)
{
    /// <summary>Whether it is only the middle of a step. Particles are shown that too, in their opening.</summary>
    public bool IsHalfway { get; init; }

    /// <summary>What the meters add to a row of the series.</summary>
    public Reading[] Readings(IRunView run) => [.. Meters?.Readings(run) ?? []];
}
