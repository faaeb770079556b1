using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Vlasov.Grid;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>One resolution of both solvers. Each level costs three to five times the one below.</summary>
/// <param name="Markers">How many markers there are.</param>
/// <param name="MarkerStep">Their step, as a share of the longest that suits the start.</param>
/// <param name="Columns">The grid's cells along θ. It has twice as many along p.</param>
/// <param name="GridStep">Its step, as the same share.</param>
internal sealed record Level(int Markers, double MarkerStep, int Columns, double GridStep)
{
    /// <summary>
    /// A particle faster than this is never trapped, and barely feels the force, if there is no field.
    /// </summary>
    private const double FreeSpeed = 3;

    public static ImmutableArray<Level> All { get; } =
    [
        new(1_024, 1.19, 32, 1.11),
        new(4_096, 1.00, 64, 1.03),
        new(16_384, 0.89, 128, 0.92),
        new(49_152, 0.81, 192, 0.85),
        new(147_456, 0.74, 320, 0.79),
        new(589_824, 0.62, 640, 0.67),
        new(2_359_296, 0.52, 1280, 0.56),
        new(9_437_184, 0.44, 2560, 0.47),
    ];

    /// <summary>The start on this level's grid. Null if the grid cannot hold it.</summary>
    public (Mesh Mesh, GridStart Cells)? GridFor(Start start)
    {
        var speedScale = Math.Sqrt(start.Model.StrongestForce);

        // The cells are spent on the bulk: a thin tail of free particles is left out.
        var bulk = Math.Max(FreeSpeed * speedScale, 1.25 * start.P.Quantile(0.99));
        var fastest = Math.Min(bulk, start.P.Quantile(1 - GridStart.NegligibleMass));
        var mesh = new Mesh(Columns, 2 * Columns, Mesh.BoxFor(start.Model, fastest));
        if (GridStart.On(mesh, start, fastest) is not { } cells)
            return null;

        // A heavy tail can make the cells so tall that one row holds the bulk and everything that the force does to it.
        return cells.RowsCovered < 1.5 && mesh.DP > 0.1 * speedScale ? null : (mesh, cells);
    }
}
