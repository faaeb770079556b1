using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>Rows that are the values at even times, so that a user can take their spectrum or distribution.</summary>
/// <param name="times">Those of the rows.</param>
/// <param name="drive">Its corners are where a reading may jump.</param>
internal sealed class EvenRows(double[] times, Drive? drive) : IRows
{
    /// <summary>
    /// The components of m and m₂, ⟨p²⟩ and ⟨p⁴⟩. They are smooth in time, where sizes and ratios have corners.
    /// </summary>
    private const int ObservedColumns = 6;

    // By time: the readings of rows so soon after one begins that there are too few steps before them.
    private readonly Dictionary<double, Reading[]> exact = [];

    private Series series = new();
    private Resampler? resampler;
    private Reading[] measured = [];

    public void See(in Instant now, ParticleStepper run)
    {
        if (now.Time == 0)
        {
            series = new();
            resampler = null;
        }

        Add(now, run);
    }

    public ImmutableArray<Column> Finish()
    {
        AddRows(until: double.PositiveInfinity);
        return series.Columns;
    }

    private void Add(Instant now, ParticleStepper stepper)
    {
        var time = now.Time;
        if (series.RowCount == times.Length)
            return;

        // Only the steps around a row need to be observed.
        if (times[series.RowCount] - time > 2 * Resampler.Length * stepper.Step)
        {
            resampler?.Clear();
            return;
        }

        var seen = stepper.Observe();
        measured = now.Readings(stepper);
        ReadExactly(time, stepper, now.Meters);
        resampler ??= new(ObservedColumns + measured.Length);
        resampler.Add(
            time,
            [
                seen.M.X,
                seen.M.Y,
                seen.Cos2Theta,
                seen.Sin2Theta,
                seen.MeanSquareP,
                seen.MeanFourthP,
                .. measured.Select(reading => reading.Value),
            ]
        );
        AddRows(until: resampler.Ready);
    }

    private void ReadExactly(double now, ParticleStepper stepper, Meters? meters)
    {
        var reach = Resampler.Length / 2 * stepper.Step;
        if (!measured.Any(reading => double.IsFinite(reading.Value) && now < reading.Start?.Time + reach))
            return;
        foreach (
            var time in times
                .Skip(series.RowCount)
                .SkipWhile(time => time < now)
                .TakeWhile(time => time < now + stepper.Step)
        )
        {
            var branch = stepper.Branch(time - now);
            using (branch.Particles)
                exact[time] = [.. meters?.Readings(branch) ?? []];
        }
    }

    private void AddRows(double until)
    {
        while (resampler is not null && series.RowCount < times.Length && times[series.RowCount] <= until)
            series.Add(RowAt(times[series.RowCount], resampler));
    }

    private Reading[] RowAt(double time, Resampler samples)
    {
        double At(int column) => samples.At(time, column);
        var seen = new Observation(1, 0, Math.Max(0, At(4)), Math.Max(0, At(5)), At(2), At(3))
        {
            M = new(At(0), At(1)),
        };

        var hasCorner = samples.Earliest == 0 || drive?.PieceAt(samples.Earliest * (1 - 1e-9)).End < samples.Latest;
        Reading Between(Reading reading, int place)
        {
            if (reading.Start is { } start && time <= start.Time)
                return reading with { Value = time == start.Time ? start.Value : double.NaN };
            if (reading.Start is not null && exact.TryGetValue(time, out var readings))
                return readings[place];
            var isSmooth = !(reading.MayJump && hasCorner);
            return reading with
            {
                Value = Math.Max(reading.Least, samples.At(time, ObservedColumns + place, isSmooth)),
            };
        }

        return IRows.Readings(seen, measured.Select(Between));
    }
}
