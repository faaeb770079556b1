using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The mass of each cell of p > 0, column by column. One array serves as source and target, so that the paper's grid
/// fits a 512 KB cache: the kick walks up the columns and writes each a few places lower, and the drift walks down and
/// writes them back.
/// </summary>
internal sealed unsafe class GridCells : IDisposable
{
    /// <summary>
    /// Added to every cell, and kept by every stencil, so that an empty one never holds a slow denormal number.
    /// </summary>
    public const float Background = 1e-20f;

    /// <summary>
    /// How many places the columns move: a block of the drift and what it reads ahead, so it never reads its own
    /// output.
    /// </summary>
    public const int Slide = DriftKernel.Block + Stencil.Points / 2;

    private readonly AlignedFloats memory;
    private readonly float* origin;

    public GridCells(Mesh mesh, double longestStep, double strongestKick)
    {
        var (margin, pitch, before, places) = Layout(mesh, longestStep, strongestKick);
        memory = new(places * pitch);
        memory.Span.Fill(Background);
        origin = memory.Start + before * pitch + margin;
        Pitch = pitch;
    }

    /// <summary>The distance between two columns.</summary>
    public nint Pitch { get; }

    public static long Bytes(Mesh mesh, double longestStep, double strongestKick)
    {
        var (_, pitch, _, places) = Layout(mesh, longestStep, strongestKick);
        return (long)sizeof(float) * pitch * places;
    }

    /// <summary>The cell nearest p = 0 in this place.</summary>
    public float* Column(int place) => origin + place * Pitch;

    public void CopyTo(GridCells other) => memory.Span.CopyTo(other.memory.Span);

    public void Dispose() => memory.Dispose();

    /// <summary>
    /// A column has a margin at each end for the strongest kick: the lower takes the mirror image and the upper stays
    /// empty. Places before and after the columns take the periodic images. The pitch is an odd number of cache lines,
    /// to use every cache set.
    /// </summary>
    private static (int Margin, int Pitch, int Before, int Places) Layout(
        Mesh mesh,
        double longestStep,
        double strongestKick
    )
    {
        var margin = Lanes.RoundUp((int)(strongestKick / mesh.DP) + Stencil.Points);
        var before = (int)Math.Min(mesh.Top * longestStep / mesh.DTheta + 1, mesh.Columns) + Stencil.Points + Slide;
        return (margin, (mesh.Rows + 2 * margin) | Lanes.Widest, before, before + mesh.Columns + DriftKernel.Block);
    }
}
