using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>Observes a grid's cells without changing them.</summary>
/// <param name="cells">Their masses.</param>
/// <param name="columns">How many there are along θ.</param>
/// <param name="rows">How many along p have mass, as whole widest vectors.</param>
/// <param name="momenta">p of each row.</param>
/// <param name="sines">sin θ of each column.</param>
/// <param name="angles">cos θ of each column, at every second place.</param>
internal readonly unsafe struct GridView(
    GridCells cells,
    int columns,
    int rows,
    float* momenta,
    float* sines,
    float* angles
)
{
    /// <summary>Adds up the cells as if each had had a kick without a gradient.</summary>
    public void Observe(VectorWidth width, Kick kick, Span<double> totals)
    {
        var columnsPerSum = Math.Max(1, 2 * ObservationTotals.TermsPerSum / Math.Max(rows, 1));
        for (var first = 0; first < columns; first += columnsPerSum)
        {
            var end = Math.Min(columns, first + columnsPerSum);
            if (width == VectorWidth.Bits512)
                Observe<Lanes512>(first, end, kick, totals);
            else if (width == VectorWidth.Bits256)
                Observe<Lanes256>(first, end, kick, totals);
            else
                Observe<Lanes128>(first, end, kick, totals);
        }
    }

    /// <summary>Adds ⟨cos 2θ⟩, ⟨cos 3θ⟩ and ⟨cos 4θ⟩, from tables of those cosines that are one stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AngleMeans WithHarmonics<T>(AngleMeans means, float* cosines, int stride)
        where T : unmanaged, ILanes<T>
    {
        // Rows that are a widest vector apart are added first, which gives the same bits at any width.
        var sums = stackalloc float[3 * Lanes.Widest];
        nint height = rows;
        for (var lane = 0; lane < Lanes.Widest; lane += T.Count)
        {
            T second = default,
                third = default,
                fourth = default;
            var column = cells.Column(0) + lane;
            for (var i = 0; i < columns; i++, column += cells.Pitch)
            {
                var mass = T.Load(column);
                for (nint j = Lanes.Widest; j < height; j += Lanes.Widest)
                    mass += T.Load(column + j);
                T.AddMultiple(ref second, mass, cosines + i);
                T.AddMultiple(ref third, mass, cosines + stride + i);
                T.AddMultiple(ref fourth, mass, cosines + 2 * stride + i);
            }

            T.Store(sums + lane, second);
            T.Store(sums + Lanes.Widest + lane, third);
            T.Store(sums + 2 * Lanes.Widest + lane, fourth);
        }

        Span<double> totals = [0, 0, 0];
        for (var place = 0; place < 3 * Lanes.Widest; place++)
            totals[place / Lanes.Widest] += sums[place];
        return means with { M2 = totals[0], M3 = totals[1], M4 = totals[2] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe<T>(int first, int end, Kick kick, Span<double> totals)
        where T : unmanaged, ILanes<T>
    {
        var ofRows = momenta;
        nint height = rows;
        for (var lane = 0; lane < Lanes.Widest; lane += T.Count)
        {
            var sums = default(ObservationSums<T>);
            for (var i = first; i < end; i++)
            {
                var column = cells.Column(i);
                var sine = T.All(sines[i]);
                var cosine = T.All(angles[2 * i]);
                var impulse = T.All((float)kick.Sine + (float)kick.SineCosine * angles[2 * i]) * sine;
                for (nint j = lane; j < height; j += Lanes.Widest)
                    sums.AddEven(weight: T.Load(column + j), cosine, p: T.Load(ofRows + j) - impulse);
            }

            sums.AddTo(totals);
        }
    }
}
