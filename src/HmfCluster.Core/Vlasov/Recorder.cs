using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Collects the series, the snapshots and the window's mean distribution of one traced run.</summary>
internal sealed class Recorder(Model model, Timing timing, TraceRequest request)
{
    /// <summary>Times closer than this are the same time.</summary>
    private const double Instant = 1e-9;

    private readonly Queue<double> snapshotTimes = request.SnapshotsUntil(timing.TMax);
    private readonly List<(Observation Seen, (double Second, double Third)? Casimirs)> rows = [];
    private readonly List<Snapshot> snapshots = [];
    private MeanPlane? mean;
    private Snapshot? state;

    public ImmutableArray<double> Magnetisations => [.. rows.Select(row => row.Seen.M.X)];

    private double NextRowTime => rows.Count * PointTrace.Interval;

    /// <summary>Records all that falls within the stepper's next step, each by a shorter step on a copy.</summary>
    public void RecordWithin(Step step, Stepper stepper) => Record(stepper, now: step.Start, until: step.End - Instant);

    public void AddToMean(Stepper stepper, double weight, int stepsInWindow)
    {
        mean ??= new(stepper.Flow.Bins(samples: stepsInWindow), stepsInWindow);
        mean.Offer(weight, (plane, share) => OnBranch(stepper, ahead: 0, branch => Bin(branch.Flow, plane, share)));
    }

    public void Finish(Stepper stepper, double meanForce)
    {
        Record(stepper, now: timing.TMax, until: timing.TMax + Instant);
        state = mean?.Plane.ToSnapshot(double.NaN, meanForce);
    }

    /// <param name="result">Of the point.</param>
    /// <param name="ofMarkers">A second solver's m, if there is one.</param>
    public PointTrace ToTrace(PointResult result, Recorder? ofMarkers = null)
    {
        if (rows.Count == 0)
            return PointTrace.Only(result);

        Column Of(string name, Func<Observation, double> value) => new(name, [.. rows.Select(row => value(row.Seen))]);

        List<Column> series =
        [
            Column.Times(rows.Count),
            new("m", Magnetisations),
            Of("energy", model.Energy) with
            {
                Conserved = true,
            },
            Of("mass", seen => seen.Mass) with
            {
                Conserved = true,
            },
        ];
        if (ofMarkers is not null)
            series.Add(new(Column.MarkersM, ofMarkers.Magnetisations));
        series.Add(Of(Column.M2, seen => seen.Cos2Theta));
        series.Add(Of(StateColumns.Temperature, seen => seen.MeanSquareP));
        series.Add(Of(StateColumns.Kurtosis, seen => seen.Kurtosis));
        if (rows[0].Casimirs is not null)
        {
            series.Add(new("casimir_2", [.. rows.Select(row => row.Casimirs?.Second ?? 0)], Conserved: true));
            series.Add(new("casimir_3", [.. rows.Select(row => row.Casimirs?.Third ?? 0)], Conserved: true));
        }

        return new(result, [.. series], (timing.AverageFrom, timing.TMax), [.. snapshots]) { State = state };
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
        var branch = stepper.Branch(ahead > Instant ? ahead : 0);
        using (branch.Flow)
            look(branch);
    }

    private void Record(Stepper stepper, double now, double until)
    {
        while (NextRowTime < until)
            OnBranch(stepper, NextRowTime - now, branch => rows.Add((branch.Observe(), branch.Flow.Casimirs())));

        while (snapshotTimes.TryPeek(out var time) && time < until)
            OnBranch(stepper, time - now, branch => snapshots.Add(Take(snapshotTimes.Dequeue(), branch)));
    }

    private static Snapshot Take(double time, Stepper stepper)
    {
        var plane = new PhasePlane(stepper.Flow.Bins(samples: 1));
        Bin(stepper.Flow, plane, weight: 1);
        return plane.ToSnapshot(time, stepper.Force);
    }
}
