using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>
/// Integrates a hierarchy by Taylor series. The equations are quadratic, so the coefficients follow from a short
/// recurrence, and m is a polynomial in time over each step: the wall and the samples are found inside the step at no
/// further cost.
/// </summary>
internal sealed unsafe class TaylorStepper
{
    public const int Degree = 16;
    private const double Tolerance = 1e-9;
    private const double LongestStep = 2;

    // Steps grow and shrink by this ratio, which needs no power function and so gives the same bits on every platform.
    private const double StepRatio = 0.9375;

    private readonly Hierarchy hierarchy;
    private readonly int size;

    // Taylor coefficients, by degree and then moment, of I and of Force · I; and those of m.
    private readonly double[] moments;
    private readonly double[] forces;
    private readonly double[] m = new double[Degree + 1];
    private double step = 0.25;

    public TaylorStepper(Hierarchy hierarchy, ImmutableArray<double> initial)
    {
        this.hierarchy = hierarchy;
        size = Lanes.RoundUp(hierarchy.Powers.Length, BlockMatrix.Rows);
        moments = new double[(Degree + 1) * size];
        forces = new double[Degree * size];
        initial.CopyTo(moments);
    }

    /// <summary>The Taylor coefficients of m about the present.</summary>
    public ReadOnlySpan<double> Magnetisation => m;

    public ReadOnlySpan<double> State => moments.AsSpan(0, hierarchy.Powers.Length);

    /// <summary>Expands about the present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand()
    {
        var free = hierarchy.Free;
        var force = hierarchy.Force;
        var cosine = hierarchy.Cosine;
        var stride = (nint)size;
        fixed (
            double* series = moments,
                forceSeries = forces,
                ms = m
        )
        {
            ms[0] = 1 + cosine.Times(0, series).ToScalar();
            for (var q = 0; q < Degree; q++)
            {
                var now = series + q * stride;
                for (var i = 0; i < stride; i += BlockMatrix.Rows)
                {
                    // (q + 1) I[q + 1] = Free I[q] + Σ m[r] Force I[q − r]. The newest terms come last, so the rest
                    // need not wait.
                    var sum = Vector256<double>.Zero;
                    var older = Vector256<double>.Zero;
                    var past = forceSeries + i + stride;
                    for (nint r = q - 1; r > 0; r--, past += stride)
                    {
                        // Two sums take turns, so that each waits for the last term but one.
                        var next = Vector256.FusedMultiplyAdd(Vector256.Create(ms[r]), Vector256.Load(past), sum);
                        sum = older;
                        older = next;
                    }
                    if (q > 0)
                        sum += ms[q] * Vector256.Load(forceSeries + i);

                    var newest = force.Times(i / BlockMatrix.Rows, now);
                    newest.Store(forceSeries + q * stride + i);
                    var rate = sum + older + free.Times(i / BlockMatrix.Rows, now) + ms[0] * newest;
                    (rate * (1.0 / (q + 1))).Store(now + stride + i);
                }

                ms[q + 1] = cosine.Times(0, now + stride).ToScalar();
            }
        }
    }

    /// <summary>One moment, a little ahead of the present.</summary>
    public double At(int index, double ahead)
    {
        var value = 0.0;
        for (var q = Degree; q >= 0; q--)
            value = value * ahead + moments[q * size + index];
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double time)
    {
        fixed (double* series = moments)
        {
            for (var i = 0; i < size; i += BlockMatrix.Rows)
            {
                var value = Vector256<double>.Zero;
                for (var q = Degree; q >= 0; q--)
                    value = value * time + Vector256.Load(series + q * size + i);
                value.Store(series + i);
            }
        }
    }

    /// <summary>The wall at m = 0 reverses every moment that is odd in p.</summary>
    public void Reflect()
    {
        for (var i = 0; i < hierarchy.Powers.Length; i++)
            moments[i] *= hierarchy.Powers[i].N % 2 == 1 ? -1 : 1;
    }

    /// <summary>
    /// The longest step whose last two terms are within the tolerance, relative to the largest moment. Zero if the
    /// state is not finite.
    /// </summary>
    public double ChooseStep()
    {
        var allowed = Tolerance * (1 + Norm(0));
        var last = Norm(Degree);
        var nextToLast = Norm(Degree - 1);
        bool Holds(double trial)
        {
            var fourth = trial * trial * (trial * trial);
            return (last * trial + nextToLast) * (fourth * fourth * (fourth * fourth)) <= allowed * trial;
        }

        if (!double.IsFinite(allowed + last + nextToLast))
            return 0;
        while (step < LongestStep && Holds(step / StepRatio))
            step /= StepRatio;
        while (!Holds(step))
            step *= StepRatio;
        return step;
    }

    private double Norm(int degree)
    {
        var sum = 0.0;
        foreach (var coefficient in moments.AsSpan(degree * size, size))
            sum += Math.Abs(coefficient);
        return sum;
    }
}
