using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Vlasov.Grid;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>One resolution of both solvers. Each level costs two to five times the one below.</summary>
/// <param name="Markers">How many markers there are.</param>
/// <param name="Columns">The grid's cells along θ. It has twice as many along p.</param>
/// <param name="OpeningStep">The markers' step in the opening, as a share of the longest that suits the start.</param>
/// <param name="LaterStep">Their step after it, as the same share.</param>
internal sealed record Level(int Markers, int Columns, double OpeningStep, double LaterStep)
{
    /// <summary>
    /// A particle faster than this is never trapped, and barely feels the force, if there is no field.
    /// </summary>
    private const double FreeSpeed = 3;

    public static ImmutableArray<Level> All { get; } =
    [
        new(1_024, 32, 0.55, 1.25),
        new(8_192, 64, 0.38, 1.10),
        new(24_576, 128, 0.28, 1.02),
        new(65_536, 192, 0.22, 0.95),
        new(147_456, 320, 0.18, 0.88),
        new(589_824, 640, 0.14, 0.70),
        new(2_359_296, 1280, 0.11, 0.56),
        new(9_437_184, 2560, 0.09, 0.45),
    ];

    public (Timing MarkerSteps, Timing CheckSteps) StepsFor(Start start, Timing keys, bool takesBoldSteps = false)
    {
        var choice = StepChoice.For(start);
        var ofMarkers = choice.ForMarkers(keys, OpeningStep, LaterStep, takesBoldSteps);
        return (ofMarkers, choice.ForCheck(ofMarkers));
    }

    /// <summary>The start on this level's grid. Null if the grid cannot hold it.</summary>
    public (Mesh Mesh, GridStart Cells)? GridFor(Start start)
    {
        var speedScale = start.Model.SpeedScale;

        // The cells are spent on the bulk: a thin tail of free particles is left out.
        var bulk = Math.Max(FreeSpeed * speedScale, 1.25 * start.P.Quantile(0.99));
        var fastest = Math.Min(bulk, start.P.Quantile(1 - GridStart.NegligibleMass));
        var mesh = new Mesh(Columns, 2 * Columns, Mesh.BoxFor(start.Model, start.SpeedOf(fastest)));
        if (GridStart.On(mesh, start, fastest) is not { } cells)
            return null;

        // A heavy tail can make the cells so tall that one row holds the bulk and everything that the force does to it.
        return cells.RowsCovered < 1.5 && mesh.DP > 0.1 * speedScale ? null : (mesh, cells);
    }
}
