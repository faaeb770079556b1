using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>
/// A sparse matrix, stored as the non-zero columns of each block of four rows, so that a product is made of whole
/// vectors.
/// </summary>
internal sealed class BlockMatrix(ImmutableArray<Term> terms)
{
    public const int Rows = 4;

    private readonly (Vector256<double> Values, nint Column)[][] blocks =
    [
        .. Enumerable
            .Range(0, terms.Max(term => term.Row) / Rows + 1)
            .Select(block =>
                terms
                    .Where(term => term.Row / Rows == block)
                    .GroupBy(term => term.Column)
                    .Select(column => (column.Aggregate(Vector256<double>.Zero, Place), (nint)column.Key))
                    .ToArray()
            ),
    ];

    /// <summary>The vector multiplications in one product.</summary>
    public int Cost => blocks.Sum(block => block.Length);

    /// <summary>One block of the product with a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector256<double> Times(int block, double* vector)
    {
        var sum = Vector256<double>.Zero;
        foreach (ref readonly var entry in blocks[block].AsSpan())
            sum += entry.Values * vector[entry.Column];
        return sum;
    }

    private static Vector256<double> Place(Vector256<double> column, Term term) =>
        column.WithElement(term.Row % Rows, term.Value);
}

/// <summary>One entry of a sparse matrix.</summary>
internal readonly record struct Term(int Row, int Column, double Value);
