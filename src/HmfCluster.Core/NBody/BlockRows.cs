using HmfCluster.Core.Measurements;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>Rows that are means over blocks of time. The blocks grow with t, so any run has a few hundred.</summary>
/// <param name="ends">When each row ends. The first is t = 0 alone.</param>
internal sealed class BlockRows(double[] ends) : IRows
{
    private const double Growth = 1.04;

    /// <summary>A row is observed about this often. In between, only m is followed.</summary>
    private const int ObservationsPerRow = 16;

    private Series series = new();
    private Observation seen;
    private Reading[] measured = [];
    private Reading[] last = [];
    private double lastTime;

    /// <summary>The last row takes in what is left, which alone could be too short to average.</summary>
    public static IEnumerable<double> EndsUntil(double last)
    {
        for (var end = 0.0; end * Growth < last; end = Math.Max(end + 1, end * Growth))
            yield return end;
        yield return last;
    }

    public static IEnumerable<double> Middles(double[] ends) =>
        ends.Zip(ends.Prepend(0), (end, begin) => (begin + end) / 2);

    public void See(RealisationState state, ParticleStepper stepper, Meters? meters)
    {
        if (state.Steps == 0)
            Reset(stepper, meters);
        else if (series.RowCount <= ends.Length)
            AddStep(state, stepper, meters);
    }

    public ImmutableArray<Column> Finish() => series.Columns;

    private void Observe(ParticleStepper stepper, Meters? meters)
    {
        seen = stepper.Observe();
        measured = [.. meters?.Readings(stepper) ?? []];
    }

    private void Reset(ParticleStepper stepper, Meters? meters)
    {
        Observe(stepper, meters);
        last = IRows.Readings(seen, measured);
        lastTime = 0;
        series = new();
        series.Add(last);
        series.BeginMean();
    }

    /// <summary>Between two steps each quantity counts as a straight line, which a row's end may cut.</summary>
    private void AddStep(RealisationState state, ParticleStepper stepper, Meters? meters)
    {
        var rowLength = ends[series.RowCount - 1] - ends[series.RowCount - 2];
        var stride = 1 + (long)(rowLength / state.Step / ObservationsPerRow);
        if (state.Steps % stride == 0)
            Observe(stepper, meters);
        seen = seen with { M = stepper.M };

        var now = IRows.Readings(seen, measured);
        var from = lastTime;
        while (from < state.Time && series.RowCount <= ends.Length)
        {
            var row = series.RowCount - 1;
            var to = Math.Min(state.Time, ends[row]);
            var weight = (to - from) / (ends[row] - ends[row - 1]);
            var along = ((from + to) / 2 - lastTime) / state.Step;
            series.AddToMean(weight, last, now, along);
            if (to == ends[row])
                series.BeginMean();
            from = to;
        }

        last = now;
        lastTime = state.Time;
    }
}
