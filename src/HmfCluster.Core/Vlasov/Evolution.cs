namespace HmfCluster.Core.Vlasov;

/// <summary>Advances a flow by a splitting, and integrates m over time on the way.</summary>
internal sealed class Evolution
{
    private readonly IFlow flow;
    private readonly Splitting splitting;

    // The last kick of a step is put off, and merged with the first of the next.
    private double pendingKick;

    // Since the window began: the time, and the integrals of m, m² and m times that time.
    private double elapsed, integral, integralOfSquare, firstMoment;

    private Evolution(IFlow flow, Splitting splitting, double m, double pendingKick) =>
        (this.flow, this.splitting, M, this.pendingKick) = (flow, splitting, m, pendingKick);

    private double M { get; set; }

    /// <summary>Runs the flow to t_max. A recorder sees copies, so it cannot change the outcome.</summary>
    public static Relaxation Run(IFlow flow, Splitting splitting, Timing timing, Recorder? recorder, CancellationToken cancellation)
    {
        var evolution = new Evolution(flow, splitting, flow.Step(0, 0), 0);
        var initial = evolution.Observe();
        evolution.Cover(0, timing.AverageFrom, timing, recorder, cancellation);
        evolution.elapsed = evolution.integral = evolution.integralOfSquare = evolution.firstMoment = 0;
        evolution.Cover(timing.AverageFrom, timing.TMax, timing, recorder, cancellation);

        var (final, window) = (evolution.Observe(), timing.TMax - timing.AverageFrom);
        recorder?.Finish(final, flow);
        var mean = evolution.integral / window;
        return new(
            MQss: Math.Min(1, Math.Abs(mean)),
            MStd: Math.Sqrt(Math.Max(0, evolution.integralOfSquare / window - mean * mean)),
            Trend: Math.CopySign(1, mean) * Math.Sqrt(3) * (2 * evolution.firstMoment / (window * window) - mean),
            EnergyDrift: Math.Abs(final.Energy - initial.Energy),
            MassDrift: Math.Abs(final.Mass - initial.Mass));
    }

    private void Cover(double from, double to, Timing timing, Recorder? recorder, CancellationToken cancellation)
    {
        var steps = timing.StepsIn(to - from);
        var h = (to - from) / steps;
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var now = from + step * h;
            while (recorder?.NextTime < now + h - 1e-9)
                Peek(recorder.NextTime - now, recorder);
            Advance(h);
        }
    }

    private void Advance(double h)
    {
        for (var stage = 0; stage < splitting.Drifts.Length; stage++)
        {
            Kick(splitting.Kicks[stage] * h);
            (M, pendingKick) = (flow.Step(pendingKick * M, splitting.Drifts[stage] * h), 0);
            elapsed += splitting.Drifts[stage] * h;
        }

        Kick(splitting.Kicks[^1] * h);
    }

    /// <summary>The kicks' weights are also a quadrature rule of the splitting's own order.</summary>
    private void Kick(double time)
    {
        pendingKick += time;
        integral += time * M;
        integralOfSquare += time * M * M;
        firstMoment += time * M * elapsed;
    }

    private void Peek(double ahead, Recorder recorder)
    {
        using var copy = flow.Copy();
        var branch = new Evolution(copy, splitting, M, pendingKick);
        if (ahead > 1e-9)
            branch.Advance(ahead);
        recorder.Add(branch.Observe(), copy);
    }

    private Observation Observe()
    {
        if (pendingKick != 0)
            flow.Step(pendingKick * M, 0);
        pendingKick = 0;
        var (mass, meanSquareP) = flow.Measure();
        return new(M, (meanSquareP - M * M) / 2, mass);
    }
}

internal readonly record struct Observation(double M, double Energy, double Mass);

/// <summary>
/// The outcome of one run at one resolution. The trend is the slope of m across the window, scaled so that noise moves it as much
/// as it moves the mean.
/// </summary>
internal sealed record Relaxation(double MQss, double MStd, double Trend, double EnergyDrift, double MassDrift)
{
    /// <summary>The paper's grid spacing: a run that drifts further describes another point of the diagram.</summary>
    private const double EnergyDriftAllowed = 0.005;

    public PointResult ToResult(double? error) => PointResult.Of(MQss, MStd, error, EnergyDrift).Doubt(EnergyDrift > EnergyDriftAllowed
        ? FormattableString.Invariant($"under-resolved: the energy drifted by {EnergyDrift:G2}")
        : null);
}
