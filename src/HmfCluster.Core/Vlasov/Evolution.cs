using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov;

/// <summary>Who follows a run, and how closely.</summary>
/// <param name="Cancellation">Ends it.</param>
/// <param name="WantsState">False for a run that only checks another, and so needs no more than m.</param>
/// <param name="Recorder">It sees copies of the flow, so it cannot change the outcome.</param>
internal readonly record struct Observers(
    CancellationToken Cancellation,
    bool WantsState = true,
    Recorder? Recorder = null
)
{
    public MeasurementSet Measurements { get; init; } = MeasurementSet.None;
}

/// <summary>Runs a flow from 0 to t_max, and sums up what it does on the way.</summary>
internal static class Evolution
{
    public static FlowRun Run(IFlow flow, Model model, Splitting splitting, Timing timing, Observers observers)
    {
        var stepper = new Stepper(flow, model, splitting);
        var initial = stepper.Observe();
        var history = new History(timing.TMax);
        var stepsInWindow = timing.StepsInWindow;
        var window = new WindowMeans(new(stepsInWindow));
        var meters = observers.Measurements.Begin();
        var time = 0.0;
        var historyOfM2 = model.FollowsM2 ? new History(timing.TMax) : null;
        var windowOfM2 = window;

        void Show(Step next, double weight)
        {
            var now = new Instant(time, weight, next, stepsInWindow, meters);
            meters?.See(now, stepper);
            observers.Recorder?.See(now, stepper);
        }

        void Sample(Step next)
        {
            Show(next, window.NextWeight);
            window.Add(new(stepper.M), observers.WantsState && window.WantsObservation ? stepper.Observe() : null);
            if (historyOfM2 is not null)
                windowOfM2.Add(new(stepper.M2), observation: null);
        }

        void Advance(Step step)
        {
            observers.Cancellation.ThrowIfCancellationRequested();
            var before = stepper.M;
            var m2Before = stepper.M2;
            stepper.Advance(step.Length);
            history.Add(step, before, stepper.M);
            historyOfM2?.Add(step, m2Before, stepper.M2);
            time = step.End;
        }

        foreach (var step in timing.BeforeWindow())
        {
            Show(step, weight: 0);
            Advance(step);
        }

        foreach (var step in timing.InWindow())
        {
            Sample(step);
            Advance(step);
        }

        Sample(next: new(timing.TMax, Length: 0));
        observers.Recorder?.Finish(window.Mx.Mean, windowOfM2.Mean);
        var m = Course.From(window, history);
        ImmutableArray<Course> orders = historyOfM2 is null ? [m] : [m, Course.From(windowOfM2, historyOfM2)];
        var run = FlowRun.From(model, orders, window, initial, final: stepper.Observe());
        return meters is null ? run : run with { Measured = meters.Columns() };
    }
}
