namespace HmfCluster.Core.Vlasov;

/// <summary>Runs a flow from 0 to t_max, and sums up what m does on the way.</summary>
internal static class Evolution
{
    /// <summary>A recorder sees copies of the flow, so it cannot change the outcome.</summary>
    public static Relaxation Run(
        IFlow flow,
        Model model,
        Splitting splitting,
        Timing timing,
        Recorder? recorder,
        CancellationToken cancellation
    )
    {
        var stepper = new Stepper(flow, model, splitting);
        var initial = stepper.Observe();
        var history = new History(timing.TMax);
        var window = new WindowAverage(new(timing.StepsInWindow));

        void Advance(Step step)
        {
            cancellation.ThrowIfCancellationRequested();
            recorder?.RecordWithin(step, stepper);
            var before = stepper.M;
            stepper.Advance(step.Length);
            history.Add(step, before, stepper.M);
        }

        foreach (var step in timing.BeforeWindow())
            Advance(step);

        window.Add(stepper.M);
        foreach (var step in timing.InWindow())
        {
            Advance(step);
            window.Add(stepper.M);
        }

        var final = stepper.Observe();
        recorder?.Finish(final, flow);
        return Relaxation.Of(window, history, initial, final);
    }
}
