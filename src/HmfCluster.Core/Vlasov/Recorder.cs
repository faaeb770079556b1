using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Collects the series, the snapshots and the window's mean distribution of one traced run.</summary>
/// <param name="start">Its model gives the energy.</param>
/// <param name="measurements">The window, and the spacing of the rows.</param>
/// <param name="request">Null for the series alone.</param>
internal sealed class Recorder(Start start, MeasurementSet measurements, TraceRequest? request)
{
    /// <summary>Times closer than this count as one.</summary>
    private const double SameTime = 1e-9;

    private readonly Timing timing = measurements.Settings.Window;
    private readonly SeriesTimes times = measurements.RowsFor(
        StepChoice.Of(start).FastestLine,
        measurements.Settings.Window.TMax
    );
    private readonly Queue<double> snapshotTimes = request?.SnapshotsUntil(measurements.Settings.Window.TMax) ?? new();
    private readonly Series series = new();
    private readonly List<Snapshot> snapshots = [];
    private MeanPlane? mean;
    private Snapshot? state;

    private double NextTime => times.At(series.RowCount);

    /// <summary>Records all that falls within the stepper's next step, each by a shorter step on a copy.</summary>
    public void RecordWithin(Step step, Stepper stepper, Meters? meters) =>
        Record(stepper, meters, now: step.Start, until: step.End - SameTime);

    public void AddToMean(Stepper stepper, double weight, int stepsInWindow)
    {
        if (request is null)
            return;
        mean ??= new(stepper.Flow.Bins(samples: stepsInWindow), stepsInWindow);
        mean.Offer(weight, (plane, share) => OnBranch(stepper, ahead: 0, branch => Bin(branch.Flow, plane, share)));
    }

    public void Finish(Stepper stepper, Meters? meters, Well meanWell)
    {
        Record(stepper, meters, now: timing.TMax, until: timing.TMax + SameTime);
        state = mean?.Plane.ToSnapshot(double.NaN, meanWell);
    }

    /// <param name="result">What solving the point gave.</param>
    /// <param name="ofMarkers">A second solver's m, if there is one.</param>
    public PointTrace ToTrace(PointResult result, Recorder? ofMarkers = null)
    {
        if (series.RowCount == 0)
            return PointTrace.Only(result);

        // Scripts read the columns by number, and the markers' m is the fifth.
        var columns = series.Columns;
        if (ofMarkers is not null)
            columns = columns.Insert(4, ofMarkers.series.Columns[1] with { Name = Column.MarkersM });
        return new(result, columns, (timing.AverageFrom, timing.TMax), [.. snapshots])
        {
            State = state,
            FastestLine = StepChoice.Of(start).FastestLine,
        };
    }

    private static void Bin(IFlow flow, PhasePlane plane, double weight)
    {
        foreach (var (theta, p, mass) in flow.Parcels())
        {
            plane.Add(theta, p, weight * mass / 2);
            plane.Add(-theta, -p, weight * mass / 2);
        }
    }

    private static void OnBranch(Stepper stepper, double ahead, Action<Stepper> look)
    {
        var branch = stepper.Branch(ahead > SameTime ? ahead : 0);
        using (branch.Flow)
            look(branch);
    }

    private void Record(Stepper stepper, Meters? meters, double now, double until)
    {
        while (NextTime < until)
            OnBranch(stepper, NextTime - now, branch =>
                series.Add([.. ReadingsOf(branch), .. meters?.Readings(branch) ?? []])
            );

        while (snapshotTimes.TryPeek(out var time) && time < until)
            OnBranch(stepper, time - now, branch => snapshots.Add(Take(snapshotTimes.Dequeue(), branch)));
    }

    private IEnumerable<Reading> ReadingsOf(Stepper stepper)
    {
        var seen = stepper.Observe();
        yield return new("t", NextTime);
        yield return new("m", seen.M.X);
        yield return new("energy", start.Model.Energy(seen), Conserved: true);
        yield return new("mass", seen.Mass, Conserved: true);
        yield return new(Column.M2, seen.Cos2Theta);
        yield return new(StateColumns.Temperature, seen.MeanSquareP);
        yield return new(StateColumns.Kurtosis, seen.Kurtosis);
        if (stepper.Flow.Casimirs() is var (second, third))
        {
            yield return new("casimir_2", second, Conserved: true);
            yield return new("casimir_3", third, Conserved: true);
        }
    }

    private static Snapshot Take(double time, Stepper stepper)
    {
        var plane = new PhasePlane(stepper.Flow.Bins(samples: 1));
        Bin(stepper.Flow, plane, weight: 1);
        return plane.ToSnapshot(time, stepper.Well);
    }
}
