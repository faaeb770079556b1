using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Moments;

/// <summary>
/// <see cref="TaylorStepper.Expand"/> for four points at once, one in each lane of a vector. A small hierarchy cannot
/// fill the processor alone, as each degree waits for the last. The operations and their order are the stepper's, and
/// so are the bits.
/// </summary>
internal sealed unsafe class TaylorLanes
{
    public const int Count = 4;
    private const int Degree = TaylorStepper.Degree;

    private readonly int size;
    private readonly int stepperSize;

    // For each moment its row of Force, then of Free; and last the row of Cosine. A column of −1 ends a row.
    private readonly (double Value, nint Column)[] terms;

    // Taylor coefficients, by degree and then moment, of I and of Force · I; and those of m.
    private readonly Vector256<double>[] moments;
    private readonly Vector256<double>[] forces;
    private readonly Vector256<double>[] m = new Vector256<double>[Degree + 1];

    public TaylorLanes(Hierarchy hierarchy)
    {
        size = hierarchy.Powers.Length;
        stepperSize = Lanes.RoundUp(size, BlockMatrix.Rows);
        moments = new Vector256<double>[(Degree + 1) * size];
        forces = new Vector256<double>[Degree * size];
        var rows = Enumerable.Range(0, size).SelectMany(i => new[] { hierarchy.Force.Row(i), hierarchy.Free.Row(i) });
        terms =
        [
            .. rows.Append(hierarchy.Cosine.Row(0))
                .SelectMany(row => row.Select(t => (t.Value, (nint)t.Column)).Append((0, -1))),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(TaylorStepper a, TaylorStepper b, TaylorStepper c, TaylorStepper d)
    {
        fixed (
            Vector256<double>* series = moments,
                forceSeries = forces,
                ms = m
        )
        fixed (
            double* aI = a.Coefficients.Moments,
                bI = b.Coefficients.Moments,
                cI = c.Coefficients.Moments,
                dI = d.Coefficients.Moments
        )
        fixed (
            double* aM = a.Coefficients.M,
                bM = b.Coefficients.M,
                cM = c.Coefficients.M,
                dM = d.Coefficients.M
        )
        {
            for (var i = 0; i < size; i++)
                series[i] = Vector256.Create(aI[i], bI[i], cI[i], dI[i]);
            Expand(series, forceSeries, ms);
            HandOut(ms, Degree + 1, aM, bM, cM, dM);
            for (nint q = 1, at = stepperSize; q <= Degree; q++, at += stepperSize)
                HandOut(series + q * size, size, aI + at, bI + at, cI + at, dI + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void HandOut(Vector256<double>* values, nint count, double* a, double* b, double* c, double* d)
    {
        for (nint i = 0; i < count; i++)
        {
            var lanes = (double*)(values + i);
            a[i] = lanes[0];
            b[i] = lanes[1];
            c[i] = lanes[2];
            d[i] = lanes[3];
        }
    }

    /// <summary>Multiplies by the row that starts at <paramref name="term"/>, and moves on to the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> RowTimes(ref (double Value, nint Column)* term, Vector256<double>* vector)
    {
        var sum = Vector256<double>.Zero;
        for (; term->Column >= 0; term++)
            sum += vector[term->Column] * term->Value;
        term++;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Vector256<double>* series, Vector256<double>* forceSeries, Vector256<double>* ms)
    {
        nint stride = size;
        fixed ((double Value, nint Column)* first = terms)
        {
            var term = first + terms.Length - 1;
            while (term[-1].Column >= 0)
                term--;
            ms[0] = Vector256<double>.One + RowTimes(ref term, series);
            for (nint q = 0; q < Degree; q++)
            {
                var now = series + q * stride;
                var share = Vector256.Create(1.0 / (q + 1));
                term = first;
                for (nint i = 0; i < stride; i++)
                {
                    // (q + 1) I[q + 1] = Free I[q] + Σ m[r] Force I[q − r]
                    Vector256<double> sum = default,
                        older = default;
                    Vector256<double>* past = forceSeries + i + stride,
                        factor = ms + q - 1;
                    if (q > 0 && q % 2 == 0)
                    {
                        older = *factor-- * *past;
                        past += stride;
                    }

                    for (; factor > ms; factor -= 2, past += 2 * stride)
                    {
                        sum = Vector256.FusedMultiplyAdd(*factor, *past, sum);
                        older = Vector256.FusedMultiplyAdd(factor[-1], past[stride], older);
                    }

                    if (q > 0)
                        sum += ms[q] * forceSeries[i];
                    var newest = RowTimes(ref term, now);
                    forceSeries[q * stride + i] = newest;
                    now[stride + i] = (sum + older + RowTimes(ref term, now) + ms[0] * newest) * share;
                }

                ms[q + 1] = RowTimes(ref term, now + stride);
            }
        }
    }
}
