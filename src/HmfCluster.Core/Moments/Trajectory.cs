using System.Runtime.Intrinsics;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Moments;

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

    public TaylorStepper Stepper { get; } = new(hierarchy, initial);

    /// <summary>The time of the next sample, the first being at t = 0.</summary>
    public double NextTime => samples * PointTrace.Interval;

    /// <summary>Whether the expansion in hand ends before the next sample.</summary>
    public bool NeedsStep => !LiesOnTheWall && (Steps == 0 || time + length < NextTime);

    /// <summary>The time of the last sample.</summary>
    public double Time => (samples - 1) * PointTrace.Interval;

    /// <summary>m at the last sample.</summary>
    public double M { get; private set; }

    public int Steps { get; private set; }

    /// <summary>Whether the run has come to rest on the wall. Later samples repeat its state.</summary>
    public bool LiesOnTheWall { get; private set; }

    /// <summary>A moment at the last sample.</summary>
    public double Moment(int index) => Stepper.At(index, Ahead);

    /// <summary>The moments at the start of the present step.</summary>
    public ReadOnlySpan<double> State => Stepper.State;

    private double Ahead => LiesOnTheWall ? 0 : Time - time;

    /// <summary>
    /// Moves to the end of the expansion in hand. The caller then expands the stepper afresh, and finishes the step.
    /// </summary>
    public void StartStep()
    {
        Stepper.Advance(length);
        time += length;
        if (endsOnWall)
        {
            Stepper.Reflect();
            bouncesSinceSample++;
        }

        Steps++;
    }

    /// <summary>Finds how far the new expansion goes. False if the moments have blown up.</summary>
    public bool FinishStep()
    {
        length = Stepper.ChooseStep();
        if (length < ShortestStep)
            return false;
        var hit = Wall.FirstHit(Stepper.Magnetisation, length);
        length = hit ?? length;
        endsOnWall = hit is not null;
        LiesOnTheWall = bouncesSinceSample > MostBouncesPerSample;
        upcomingUsed = Vector256<double>.Count;
        return true;
    }

    public void TakeSample()
    {
        if (upcomingUsed == Vector256<double>.Count)
        {
            var times = Vector256.CreateSequence(NextTime, PointTrace.Interval);
            upcoming = Wall.Evaluate(
                Stepper.Magnetisation,
                LiesOnTheWall ? default : times - Vector256.Create(time)
            ).Value;
            upcomingUsed = 0;
        }

        M = Math.Max(0, upcoming[upcomingUsed++]);
        samples++;
        bouncesSinceSample = 0;
    }
}
