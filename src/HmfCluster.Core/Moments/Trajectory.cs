using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Moments;

/// <summary>Follows a hierarchy, bouncing off the wall at m = 0, and samples m at even times.</summary>
internal sealed class Trajectory(Hierarchy hierarchy, ImmutableArray<double> initial)
{
    private readonly TaylorStepper stepper = new(hierarchy, initial);

    // The expansion in hand starts at time and holds for length; it may end on the wall.
    private double time, length;
    private bool endsOnWall;
    private int samples;

    /// <summary>So many bounces between two samples keep m below about 1e-5: it lies on the wall.</summary>
    private const int Chatter = 200;

    /// <summary>A step this short means that the moments are running away.</summary>
    private const double ShortestStep = 1e-3;

    /// <summary>The time of the last sample.</summary>
    public double Time => (samples - 1) * PointTrace.Interval;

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

    /// <summary>Moves to the next sample, the first being at t = 0. False if the moments have blown up.</summary>
    public bool Next()
    {
        var target = samples++ * PointTrace.Interval;
        for (var bounces = 0; !LiesOnTheWall && (Steps == 0 || time + length < target); LiesOnTheWall = bounces > Chatter)
        {
            stepper.Advance(length);
            time += length;
            if (endsOnWall)
            {
                stepper.Reflect();
                bounces++;
            }

            Steps++;
            length = stepper.Expand();
            if (length < ShortestStep)
                return false;
            var hit = Wall.FirstHit(stepper.Magnetisation, length);
            (length, endsOnWall) = (hit ?? length, hit is not null);
        }

        M = Math.Max(0, Wall.Evaluate(stepper.Magnetisation, Ahead).Value);
        return true;
    }
}
