using HmfCluster.Core.Dynamics;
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

    public void See(in Instant now, ParticleStepper run)
    {
        if (now.Time == 0)
            Reset(now, run);
        else if (!now.IsHalfway && series.RowCount <= ends.Length)
            AddStep(now, run);
    }

    public ImmutableArray<Column> Finish() => series.Columns;

    private void Observe(Instant now, ParticleStepper stepper)
    {
        seen = stepper.Observe();
        measured = now.Readings(stepper);
    }

    private void Reset(Instant now, ParticleStepper stepper)
    {
        Observe(now, stepper);
        last = IRows.Readings(seen, measured);
        lastTime = 0;
        series = new();
        series.Add(last);
        series.BeginMean();
    }

    /// <summary>Between two steps each quantity counts as a straight line, which a row's end may cut.</summary>
    private void AddStep(Instant now, ParticleStepper stepper)
    {
        var step = now.Next.Length;
        var rowLength = ends[series.RowCount - 1] - ends[series.RowCount - 2];
        var stride = 1 + (long)(rowLength / step / ObservationsPerRow);
        if ((long)Math.Round(now.Time / step) % stride == 0)
            Observe(now, stepper);
        seen = seen with { M = stepper.M };

        var latest = IRows.Readings(seen, measured);
        var from = lastTime;
        while (from < now.Time && series.RowCount <= ends.Length)
        {
            var row = series.RowCount - 1;
            var to = Math.Min(now.Time, ends[row]);
            var weight = (to - from) / (ends[row] - ends[row - 1]);
            var along = ((from + to) / 2 - lastTime) / step;
            series.AddToMean(weight, last, latest, along);
            if (to == ends[row])
                series.BeginMean();
            from = to;
        }

        last = latest;
        lastTime = now.Time;
    }
}
