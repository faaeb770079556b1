using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tests.NBody;

internal static class Ensembles
{
    /// <summary>The start of the reference lifetimes.</summary>
    public static GridPoint Homogeneous { get; } = new(0, 0.19m);

    public static Method Ensemble(params (string, Setting)[] keys) => Method.Create("n-body", keys);

    /// <summary>Each turn is taken by a new run, which knows only the last one's save.</summary>
    public static (PointResult Result, int Turns) SavedAtEveryTurn(Method method, GridPoint point)
    {
        var state = new MemoryStream();
        for (var turns = 1; ; turns++)
        {
            using var run = method.LongSolver.Begin(point, LongRuns.OnThisThread, default);
            state.Position = 0;
            if (turns > 1)
                run.Restore(state.ReadExactly);
            run.Advance();
            state.Position = 0;
            run.Save(state.Write);
            if (run.Result is { } result)
                return (method.Read(point, result), turns);
        }
    }
}
