using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Collects the series, the snapshots and the window's mean distribution of one traced run.</summary>
/// <param name="start">Its model gives the energy.</param>
/// <param name="measurements">The window, and the spacing of the rows.</param>
/// <param name="request">Null for the series alone.</param>
internal sealed class Recorder(Start start, MeasurementSet measurements, TraceRequest? request) : IWatcher<Stepper>
{
    /// <summary>Times closer than this count as one.</summary>
    private const double SameTime = 1e-9;

    private readonly Timing timing = measurements.Settings.Window;
    private readonly SeriesTimes times = measurements.RowsFor(
        StepChoice.For(start).FastestLine,
        measurements.Settings.Window.TMax
    );
    private readonly Queue<double> snapshotTimes = request?.SnapshotsUntil(measurements.Settings.Window.TMax) ?? new();
    private readonly Series series = new();
    private readonly List<Snapshot> snapshots = [];
    private MeanPlane? mean;
    private double meanField;
    private Snapshot? state;

    private double NextTime => times.At(series.RowCount);

    /// <summary>Records all that falls within the next step, each by a shorter step on a copy.</summary>
    public void See(in Instant now, Stepper run)
    {
        if (now.Weight > 0 && request is not null)
            AddToMean(now, run);
        Record(now, run, until: now.Next.Length > 0 ? now.Next.End - SameTime : now.Next.End + SameTime);
    }

    /// <summary>Takes the window's means of m and m₂, which give each particle's energy in the mean state.</summary>
    public void Finish(double m, Magnetisation m2)
    {
        var model = start.Model.Drive is null ? start.Model : start.Model with { Field = meanField };
        state = mean?.Plane.ToSnapshot(double.NaN, model.WellOf(m, m2));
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
            FastestLine = StepChoice.For(start).FastestLine,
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

    private void AddToMean(Instant now, Stepper run)
    {
        meanField += now.Weight * run.Field;
        mean ??= new(run.Flow.Bins(samples: (int)now.StepsInWindow), now.StepsInWindow);
        mean.Offer(now.Weight, (plane, share) => OnBranch(run, ahead: 0, branch => Bin(branch.Flow, plane, share)));
    }

    private void Record(Instant now, Stepper run, double until)
    {
        while (NextTime < until)
            OnBranch(run, NextTime - now.Next.Start, branch =>
                series.Add([.. ReadingsOf(branch), .. now.Readings(branch)])
            );
        while (snapshotTimes.TryPeek(out var time) && time < until)
            OnBranch(run, time - now.Next.Start, branch => snapshots.Add(Take(snapshotTimes.Dequeue(), branch)));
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
