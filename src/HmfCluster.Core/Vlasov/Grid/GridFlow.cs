using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The mass of each cell of p > 0, column by column. One array serves as source and target, so that the paper's grid fits a
/// 512 KB cache: the kick walks up the columns and writes each a few slots lower, and the drift walks down and writes them back.
/// </summary>
internal sealed unsafe class GridFlow : IFlow
{
    /// <summary>Added to every cell, and kept by every stencil, so that an empty one never holds a slow denormal number.</summary>
    private const float Background = 1e-20f;

    /// <summary>
    /// How many slots the columns move: a block of the drift and what it reads ahead, so that it never reads its own output.
    /// </summary>
    private const int Slide = DriftKernel.Block + Stencil.Points / 2;

    private readonly Mesh mesh;
    private readonly double longestStep;
    private readonly VectorWidth width;
    private readonly int columns, padded, rows, pitch, origin;
    private readonly AlignedFloats cells, cosines, sines, rowSums, kickStencils;
    private DriftPlan? plan;

    /// <summary>The product of two marginals, on a mesh whose box is no lower than the longest step.</summary>
    public GridFlow(Mesh mesh, ImmutableArray<double> columnMasses, ImmutableArray<double> rowMasses, double longestStep, VectorWidth width)
        : this(mesh, longestStep, width)
    {
        cells.Span.Fill(Background);
        for (var i = 0; i < columns; i++)
        {
            for (var j = 0; j < rows; j++)
                Column(i)[j] = (float)(columnMasses[i] * rowMasses[j] + Background);
        }
    }

    private GridFlow(Mesh mesh, double longestStep, VectorWidth width)
    {
        (this.mesh, this.longestStep, this.width, columns, rows) = (mesh, longestStep, width, mesh.Columns, mesh.Rows);
        (var margin, pitch, var before, var slots) = Layout(mesh, longestStep);
        (origin, padded) = (before * pitch + margin, Lanes.RoundUp(columns));
        (cells, cosines, sines, rowSums) = (new(slots * pitch), new(padded), new(padded), new(rows));
        kickStencils = new(Stencil.Fields * padded);
        for (var i = 0; i < columns; i++)
            (cosines.Start[i], sines.Start[i]) = ((float)Math.Cos(mesh.Theta(i)), (float)Math.Sin(mesh.Theta(i)));
    }

    public static long Bytes(Mesh mesh, double longestStep)
    {
        var (_, pitch, _, slots) = Layout(mesh, longestStep);
        return (long)sizeof(float) * pitch * slots;
    }

    public double Step(double impulse, double time) => width switch
    {
        VectorWidth.Bits512 => Step<Lanes512>(impulse, time),
        VectorWidth.Bits256 => Step<Lanes256>(impulse, time),
        _ => Step<Lanes128>(impulse, time),
    };

    public (double Mass, double MeanSquareP) Measure()
    {
        var (mass, meanSquare, dp) = (0.0, 0.0, mesh.DP);
        for (var i = 0; i < columns; i++)
        {
            var column = Column(i);
            for (var j = 0; j < rows; j++)
                (mass, meanSquare) = (mass + column[j], meanSquare + column[j] * (j + 0.5) * (j + 0.5));
        }

        return (mass, meanSquare * dp * dp);
    }

    public IFlow Copy()
    {
        var copy = new GridFlow(mesh, longestStep, width) { plan = plan };
        cells.Span.CopyTo(copy.cells.Span);
        return copy;
    }

    public IEnumerable<(double Theta, double P, double Mass)> Parcels() =>
        from i in Enumerable.Range(0, columns)
        from j in Enumerable.Range(0, rows)
        select (mesh.Theta(i), mesh.P(j), (double)Column(i)[j]);

    public (int Theta, int P, double PMax) Bins() => (columns, 2 * rows, rows * mesh.DP);

    public void Dispose()
    {
        foreach (var memory in (ReadOnlySpan<AlignedFloats>)[cells, cosines, sines, rowSums, kickStencils])
            memory.Dispose();
    }

    /// <summary>
    /// A column has a margin at each end for the strongest kick: the lower takes the mirror image and the upper stays empty. Slots
    /// before and after the columns take the periodic images. The pitch is an odd number of cache lines, to use every cache set.
    /// </summary>
    private static (int Margin, int Pitch, int Before, int Slots) Layout(Mesh mesh, double longestStep)
    {
        var margin = Lanes.RoundUp((int)(longestStep / mesh.DP) + Stencil.Points);
        var before = (int)Math.Min(mesh.P(mesh.Rows) * longestStep / mesh.DTheta, mesh.Columns) + Stencil.Points + Slide;
        return (margin, (mesh.Rows + 2 * margin) | Lanes.Widest, before, before + mesh.Columns + DriftKernel.Block);
    }

    private float* Column(int i) => cells.Start + origin + (nint)i * pitch;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step<T>(double impulse, double time) where T : unmanaged, ILanes<T>
    {
        // |m| ≤ 1 keeps the kick inside the margins. A flow that breaks this has blown up.
        if (!(Math.Abs(impulse) <= longestStep + mesh.DP))
            return double.NaN;
        if (plan?.Time != time)
            plan = DriftPlan.For<T>(mesh, time);
        Kick<T>((float)(impulse / mesh.DP));
        return Drift<T>(plan);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Kick<T>(float cellsMoved) where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < padded; i += T.Count)
            Stencil.Store(T.All(cellsMoved) * T.Load(sines.Start + i), kickStencils.Start + i, padded);

        var firsts = kickStencils.Start + Stencil.Points * padded;
        for (var i = 0; i < columns; i++)
        {
            float* below = Column(i) - 1, mirror = Column(columns - 1 - i);
            for (var last = Column(i) + float.ConvertToIntegerNative<int>(firsts[i]); below >= last;)
                *below-- = *mirror++;
        }

        for (var i = 0; i < columns; i++)
            KickKernel.Shift<T>(
                Column(i) + float.ConvertToIntegerNative<int>(firsts[i]), Column(i - Slide), rows, kickStencils.Start + i, padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Drift<T>(DriftPlan drift) where T : unmanaged, ILanes<T>
    {
        for (var i = -1; i >= -drift.Reach; i--)
            CopyColumn(i + columns - Slide, i - Slide);
        for (var i = 0; i < Stencil.Points / 2; i++)
            CopyColumn(i - Slide, i + columns - Slide);

        // A last, partial block spills into spare slots, where the cosines are zero.
        rowSums.Span.Clear();
        for (var i = (columns - 1) / DriftKernel.Block * DriftKernel.Block; i >= 0; i -= DriftKernel.Block)
            DriftKernel.Shift<T>(Column(i - Slide), Column(i), pitch, drift, cosines.Start + i, rowSums.Start);

        var m = 0.0;
        foreach (var sum in rowSums.Span)
            m += sum;
        return m;
    }

    private void CopyColumn(int from, int to) => new Span<float>(Column(from), rows).CopyTo(new(Column(to), rows));
}
