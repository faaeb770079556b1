using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Moments;

/// <summary>Follows a hierarchy from a point's initial moments to the limit of m, and judges whether that limit means anything.</summary>
internal sealed class MomentSolver(Hierarchy hierarchy, Func<GridPoint, MomentStart> startAt) : ISolver
{
    private const double LongestRun = 20_000;
    private const int MostSteps = 400_000;

    private static readonly int MeanSquareP = Hierarchy.Index(0, 2);

    private bool IsBeyondThePaper => hierarchy.Order > 4;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Follow(point, null, cancellation);

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        var rows = new List<double[]>();
        var result = Follow(
            point, trajectory => rows.Add([trajectory.M, .. hierarchy.Powers.Select((_, i) => trajectory.Moment(i))]), cancellation);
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

    private static PointResult Runaway(string sign) =>
        PointResult.Diverged($"the hierarchy is unstable ({sign}); stronger damping may help");

    private static double Energy(double m, double meanSquareP) => (meanSquareP - m * m) / 2;

    private PointResult Follow(GridPoint point, Action<Trajectory>? record, CancellationToken cancellation)
    {
        // With no force and no motion, the origin alone would stay on its unstable equilibrium for ever.
        var start = startAt(point == default ? new((decimal)Family.SmallestM0, 0) : point);
        if (start.Refusal is { } refusal)
            return refusal;

        var (trajectory, settling) = (new Trajectory(hierarchy, start.Moments), Settling.Unstarted);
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

            settling = settling.After(window);
            if (settling.IsParamagnetic || trajectory.LiesOnTheWall)
                return AtTheWall(Found(0), breach, point.Region);

            // The paper's orders overshoot for a moment near m0 = 1, and recover. Higher ones do so when close to instability.
            if (settling.IsMagnetised)
                return Found(settling.Mean).Doubt(breach is not null && IsBeyondThePaper ? $"{breach} on the way" : null);
        }

        return breach is null ? Found(settling.Mean).Doubt(Invariant($"not converged at t = {trajectory.Time:0}")) : Runaway(breach);

        PointResult Found(double m) => PointResult
            .Of(m, energyDrift: Math.Abs(Energy(trajectory.M, trajectory.Moment(MeanSquareP)) - (double)point.Energy)).Doubt(start.Doubt);
    }

    /// <summary>An unstable hierarchy swings out to the wall and stays there, just as a paramagnetic run does.</summary>
    private PointResult AtTheWall(PointResult zero, string? breach, Region region) => (breach, region) switch
    {
        (not null, _) => Runaway(breach),
        (_, Region.Cold) => Runaway("m = 0 with no energy for it"),
        (_, Region.Warm) when IsBeyondThePaper => zero.Doubt("ended at the wall, as an unstable hierarchy of this order also does"),
        _ => zero,
    };

    /// <summary>What makes the present moments impossible, if anything does.</summary>
    private string? Breach(Trajectory trajectory)
    {
        const double Rounding = 1e-8;
        var state = trajectory.State;
        if (state[MeanSquareP] < -Rounding)
            return "negative <p^2>";
        if (!IsBeyondThePaper)
            return null;
        return trajectory.M > 1 + Rounding ? "m above 1" : state[Hierarchy.Index(2, 0)] < -Rounding ? "negative <theta^2>" : null;
    }
}
