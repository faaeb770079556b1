using System.Runtime.CompilerServices;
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
    /// <summary>Adds up the cells as if each had been kicked by p ← p − impulse · sin θ.</summary>
    public void Observe(VectorWidth width, float impulse, Span<double> totals)
    {
        var columnsPerSum = Math.Max(1, 2 * ObservationTotals.TermsPerSum / Math.Max(rows, 1));
        for (var first = 0; first < columns; first += columnsPerSum)
        {
            var end = Math.Min(columns, first + columnsPerSum);
            if (width == VectorWidth.Bits512)
                Observe<Lanes512>(first, end, impulse, totals);
            else if (width == VectorWidth.Bits256)
                Observe<Lanes256>(first, end, impulse, totals);
            else
                Observe<Lanes128>(first, end, impulse, totals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe<T>(int first, int end, float impulse, Span<double> totals)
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
                var kick = T.All(impulse) * sine;
                for (nint j = lane; j < height; j += Lanes.Widest)
                    sums.AddEven(weight: T.Load(column + j), cosine, p: T.Load(ofRows + j) - kick);
            }

            sums.AddTo(totals);
        }
    }
}
