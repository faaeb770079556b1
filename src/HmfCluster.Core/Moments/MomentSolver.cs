using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Moments;

/// <summary>Follows a hierarchy from a point's initial moments to the limit of m, and judges whether that limit means anything.</summary>
internal abstract class MomentSolver(Hierarchy hierarchy) : ISolver
{
    private const double LongestRun = 20_000;
    private const int MostSteps = 400_000;

    private static readonly int MeanSquareP = Hierarchy.Index(0, 2);

    protected Hierarchy Hierarchy => hierarchy;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Follow(point, null, cancellation);

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        var rows = new List<double[]>();
        var result = Follow(point, trajectory => rows.Add([trajectory.M, .. hierarchy.Powers.Select((_, i) => trajectory.Moment(i))]), cancellation);
        return rows.Count == 0 ? PointTrace.Only(result) : new(
            result,
            [
                Column.Times(rows.Count),
                new("m", [.. rows.Select(row => row[0])]),
                new("energy", [.. rows.Select(row => Energy(row[0], row[1 + MeanSquareP]))], Conserved: true),
                .. hierarchy.Powers.Select((power, i) => new Column($"I_{power.K}_{power.N}", [.. rows.Select(row => row[1 + i])])),
            ],
            null,
            []);
    }

    protected static ImmutableArray<double> ReadDamping(SettingReader keys, params ImmutableArray<double> fallback) =>
        keys.Numbers("damping", fallback, 0, 100);

    protected abstract MomentStart StartAt(GridPoint point);

    private static double Energy(double m, double meanSquareP) => (meanSquareP - m * m) / 2;

    private PointResult Follow(GridPoint point, Action<Trajectory>? record, CancellationToken cancellation)
    {
        // With no force and no motion, the origin alone would stay on its unstable equilibrium for ever.
        var start = StartAt(point == default ? new((decimal)Family.SmallestM0, 0) : point);
        if (start.Refusal is { } refusal)
            return refusal;

        var (trajectory, settling, weakest) = (new Trajectory(hierarchy, start.Moments), Settling.Unstarted, hierarchy.Damping.Min());
        var window = new double[Settling.Window];
        string? breach = null;
        while (trajectory.Time < LongestRun && trajectory.Steps < MostSteps)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < window.Length; i++)
            {
                if (!trajectory.Next())
                    return PointResult.Diverged(Invariant($"the moments blew up at t = {trajectory.Time}; stronger damping may help"));
                record?.Invoke(trajectory);
                window[i] = trajectory.M;

                // A start that matches no distribution is doubtful already, and need not look like one later.
                breach ??= start.Doubt is null ? Breach(trajectory) : null;
            }

            settling = settling.After(window, weakest);
            if (settling.IsParamagnetic || trajectory.LiesOnTheWall)
                return breach is null ? Found(0) : Runaway(breach);
            if (settling.IsMagnetised)
                return Found(settling.Mean).Doubt(breach is null || hierarchy.Order <= 4 ? null : $"{breach} on the way");
        }

        return breach is null ? Found(settling.Mean).Doubt(Invariant($"not converged at t = {trajectory.Time:0}")) : Runaway(breach);

        static PointResult Runaway(string breach) => PointResult.Diverged($"the hierarchy is unstable ({breach}); stronger damping may help");

        PointResult Found(double m) => PointResult
            .Of(m, energyDrift: Math.Abs(Energy(trajectory.M, trajectory.Moment(MeanSquareP)) - (double)point.Energy)).Doubt(start.Doubt);
    }

    /// <summary>What makes the present moments impossible, if anything does.</summary>
    private static string? Breach(Trajectory trajectory)
    {
        var state = trajectory.State;
        if (state[MeanSquareP] < -1e-8) return "negative <p^2>";
        if (trajectory.M > 1 + 1e-8) return "m above 1";
        if (state[0] < -1e-8) return "negative <theta^2>";
        return null;
    }
}

/// <summary>The moments at t = 0, or the result that refuses the point.</summary>
internal sealed record MomentStart(ImmutableArray<double> Moments, string? Doubt = null, PointResult? Refusal = null)
{
    public static MomentStart Refused(PointResult refusal) => new([], null, refusal);
}
