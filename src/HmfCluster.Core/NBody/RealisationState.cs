using HmfCluster.Core.Dynamics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// All that a realisation has worked out so far, apart from its particles. It holds only numbers, and a save holds its
/// bytes: a change to its fields needs a new numerics version.
/// </summary>
internal struct RealisationState
{
    public WindowMeans Window;

    /// <summary>
    /// The block that a lifetime is judged on; in the window, the one that the lasting m is taken over.
    /// </summary>
    public BlockMeans Block;

    /// <summary>
    /// Long enough to average the swings of m away, as the default window does, and too short for a cluster to wander.
    /// </summary>
    private const double LastingTime = 50;

    /// <summary>So short a share of a step changes no digit that matters, and keeps the weights finite.</summary>
    private const double LeastShare = 1e-6;

    private readonly long stepsPerLasting;
    private double lastingSum;

    public RealisationState(Timing window, double step, double initialEnergy, int restarts)
    {
        Step = step;
        InitialEnergy = initialEnergy;
        Restarts = restarts;
        LastOfWindow = (long)Math.Round(window.TMax / step);
        var from = window.AverageFrom / step;
        FirstOfWindow = Math.Min((long)from, LastOfWindow - 1);
        var steps = LastOfWindow - FirstOfWindow;
        Window = new(new(steps, ShareOfFirst: Math.Max(FirstOfWindow + 1 - from, LeastShare)));
        stepsPerLasting = steps / StretchesIn(window) + 1;
        EndOfBlock = EndOfBlockNumber(1);
    }

    public double Step { get; }

    public double InitialEnergy { get; }

    /// <summary>How often it has started again with a shorter step.</summary>
    public int Restarts { get; }

    public long FirstOfWindow { get; }

    public long LastOfWindow { get; }

    public long Steps { get; set; }

    public Drift Drift { get; set; }

    public double IndicatorInWindow { get; set; }

    public long BlocksDone { get; private set; }

    public long EndOfBlock { get; private set; }

    public readonly double Time => Steps * Step;

    public readonly bool IsInWindow => Steps >= FirstOfWindow && Steps <= LastOfWindow;

    /// <summary>Over how many stretches of the window m_net is taken, one by one.</summary>
    public static long StretchesIn(Timing window) =>
        Math.Max(1, (long)((window.TMax - window.AverageFrom) / LastingTime));

    public void AddToWindow(Magnetisation m, Observation? seen)
    {
        Window.Add(m, seen);
        Block.Add(m, null);
        if (Block.Steps < stepsPerLasting && Steps < LastOfWindow)
            return;
        lastingSum += Block.MNet * Block.Steps;
        Block = default;
    }

    public void StartNextBlock()
    {
        BlocksDone++;
        EndOfBlock = EndOfBlockNumber(BlocksDone + 1);
        Block = default;
    }

    /// <summary>The window's numbers, once it is over.</summary>
    public readonly PointResult ToResult()
    {
        var samples = LastOfWindow - FirstOfWindow + 1;
        var lasting = samples > stepsPerLasting ? lastingSum / samples : Window.Mean.Size;
        return PointResult
            .Ok(Math.Min(1, Window.Size.Mean), Window.Size.Deviation, energyDrift: Drift.Energy)
            .With(Window.Columns(mNet: lasting))
            .With(EnsembleColumns.Lasting, lasting)
            .With(EnsembleColumns.MeanMx, Window.Mx.Mean)
            .With(Drift.MomentumName, Drift.Momentum);
    }

    private readonly long EndOfBlockNumber(long block) =>
        LastOfWindow + (long)Math.Round(block * Lifetime.Block / Step);
}
