using System.Runtime.Intrinsics;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>Follows a hierarchy, bouncing off the wall at m = 0, and samples m at even times.</summary>
internal sealed class Trajectory(Hierarchy hierarchy, ImmutableArray<double> initial)
{
    // The expansion in hand starts at time and holds for length; it may end on the wall.
    private double time;
    private double length;
    private bool endsOnWall;
    private int samples;
    private int bouncesSinceSample;

    // m at the next four sample times, from the expansion in hand, and how many of them are used.
    private Vector256<double> upcoming;
    private int upcomingUsed;

    /// <summary>So many bounces between two samples keep m below about 1e-5: it lies on the wall.</summary>
    private const int MostBouncesPerSample = 200;

    /// <summary>A step this short means that the moments are running away.</summary>
    private const double ShortestStep = 1e-3;

    private readonly TaylorStepper stepper = new(hierarchy, initial);

    /// <summary>The time of the next sample, the first being at t = 0.</summary>
    public double NextTime => samples * Series.Interval;

    /// <summary>The time of the last sample.</summary>
    public double Time => (samples - 1) * Series.Interval;

    /// <summary>m at the last sample.</summary>
    public double M { get; private set; }

    public int Steps { get; private set; }

    /// <summary>Whether the run has come to rest on the wall. Later samples repeat its state.</summary>
    public bool LiesOnTheWall { get; private set; }

    /// <summary>A moment at the last sample.</summary>
    public double Moment(int index) => stepper.At(index, Ahead);

    /// <summary>The moments at the start of the present step.</summary>
    public ReadOnlySpan<double> State => stepper.State;

    private double Ahead => LiesOnTheWall ? 0 : Time - time;

    /// <summary>Whether the expansion in hand ends before the next sample.</summary>
    private bool NeedsStep => !LiesOnTheWall && (Steps == 0 || time + length < NextTime);

    /// <summary>False if the moments blow up before the next sample.</summary>
    public bool TryTakeSample(CancellationToken cancellation)
    {
        while (NeedsStep)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryStep())
                return false;
        }
        TakeSample();
        return true;
    }

    /// <summary>Moves to the end of the expansion in hand, and finds how far a new one goes.</summary>
    private bool TryStep()
    {
        stepper.Advance(length);
        time += length;
        if (endsOnWall)
        {
            stepper.Reflect();
            bouncesSinceSample++;
        }

        Steps++;

        stepper.Expand();
        length = stepper.ChooseStep();
        if (length < ShortestStep)
            return false;
        var hit = Wall.FirstHit(stepper.Magnetisation, length);
        length = hit ?? length;
        endsOnWall = hit is not null;
        LiesOnTheWall = bouncesSinceSample > MostBouncesPerSample;
        upcomingUsed = Vector256<double>.Count;
        return true;
    }

    private void TakeSample()
    {
        if (upcomingUsed == Vector256<double>.Count)
        {
            var times = Vector256.CreateSequence(NextTime, Series.Interval);
            upcoming = Wall.Evaluate(
                stepper.Magnetisation,
                LiesOnTheWall ? default : times - Vector256.Create(time)
            ).Value;
            upcomingUsed = 0;
        }

        M = Math.Max(0, upcoming[upcomingUsed++]);
        samples++;
        bouncesSinceSample = 0;
    }
}
