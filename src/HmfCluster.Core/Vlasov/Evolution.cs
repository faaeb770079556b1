namespace HmfCluster.Core.Vlasov;

/// <summary>Runs a flow from 0 to t_max, and gathers what m does on the way.</summary>
internal static class Evolution
{
    /// <summary>Times closer than this are the same time.</summary>
    private const double Instant = 1e-9;

    /// <summary>A recorder sees copies, so it cannot change the outcome.</summary>
    public static Relaxation Run(IFlow flow, Splitting splitting, Timing timing, Recorder? recorder, CancellationToken cancellation)
    {
        var stepper = new Stepper(flow, splitting);
        var initial = stepper.Observe();
        var history = new History(timing.TMax);
        var window = new WindowAverage(timing.StepsInWindow);

        void Step(double now, double length)
        {
            cancellation.ThrowIfCancellationRequested();
            while (recorder?.NextTime < now + length - Instant)
                Record(stepper, recorder.NextTime - now, recorder);
            stepper.Advance(length);
            history.Add(now + length, stepper.M, weight: length);
        }

        var step = timing.AverageFrom / timing.StepsBeforeWindow;
        for (var i = 0; i < timing.StepsBeforeWindow; i++)
            Step(i * step, step);

        window.Add(stepper.M);
        step = (timing.TMax - timing.AverageFrom) / timing.StepsInWindow;
        for (var i = 0; i < timing.StepsInWindow; i++)
        {
            Step(timing.AverageFrom + i * step, step);
            window.Add(stepper.M);
        }

        var final = stepper.Observe();
        recorder?.Finish(final, flow);
        return new(
            MQss: Math.Min(1, Math.Abs(window.Mean)),
            MStd: window.Deviation,
            Trend: Math.CopySign(1, window.Mean) * window.Trend,
            CosineSpread: Math.Sqrt(Math.Max(0, 1 - final.SineSquared - final.M * final.M)),
            EnergyDrift: Math.Abs(final.Energy - initial.Energy),
            MassDrift: Math.Abs(final.Mass - initial.Mass),
            History: history.Values);
    }

    /// <summary>Records the state a little ahead of the stepper, on a copy.</summary>
    private static void Record(Stepper stepper, double ahead, Recorder recorder)
    {
        using var copy = stepper.Flow.Copy();
        var branch = stepper.On(copy);
        if (ahead > Instant)
            branch.Advance(ahead);
        recorder.Add(branch.Observe(), copy);
    }
}
