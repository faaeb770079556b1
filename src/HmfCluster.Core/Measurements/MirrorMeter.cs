using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// Whether only the mirror, f(θ, p) = f(−θ, −p), holds a flow where it is. A field h pushes the total momentum by
/// −h m_y, so a small rigid turn φ of the state follows φ″ = −h m φ. With the field against m, it grows.
/// </summary>
internal sealed class MirrorMeter : IMeter
{
    /// <summary>When the turn had grown too much. It is stored, but is no column of any table.</summary>
    private const string TurnsAt = "turns_at";

    /// <summary>This much makes a radian of the noise of a million particles.</summary>
    private const double MostGrowth = 1000;

    /// <summary>A smaller m is the response of a homogeneous state, which has no cluster to turn.</summary>
    private const double SmallestCluster = 0.05;

    // The places of the sums.
    private const int Time = 0;
    private const int Turn = 1;
    private const int Speed = 2;
    private const int Acceleration = 3;

    public static Measurement Kind { get; } =
        new("mirror", [], _ => new MirrorMeter())
        {
            Hidden = [TurnsAt],
            CombineSolvers = solvers => ColumnValues.None.With(TurnsAt, solvers.Min(solver => solver.Fine[TurnsAt])),
            DoubtOn = found =>
                found[TurnsAt] is { } time
                    ? "only the mirror symmetry holds m against the field; "
                        + Invariant($"a real system turns away by about t = {time:0}: use n-body")
                    : null,
        };

    public double[] Sums { get; } = [0, 1, 0, 0];

    private bool HasTurned => Math.Abs(Sums[Turn]) > MostGrowth;

    /// <summary>For a field without a drive. It keeps each row whose m was along the field, or small.</summary>
    public static Correction HeldByMirror(Model model, Timing window) =>
        new(new(1, 4), "a state with m against the field could be ok")
        {
            Mend = (_, result) =>
            {
                var size = result.Column(StateColumns.MAbs) ?? 0;
                var mayOppose =
                    result.Note.Contains(Model.Reversed, StringComparison.Ordinal) || size > result.MQss + 1e-3;
                var mayGrow = Math.Sqrt(model.Field * size) * window.TMax > Math.Log(MostGrowth);
                return mayOppose && mayGrow ? null : result;
            },
        };

    /// <summary>A leapfrog step, as only the order of magnitude counts.</summary>
    public void See(in Instant now, IRunView run)
    {
        if (HasTurned)
            return;
        var step = now.Time - Sums[Time];
        Sums[Speed] += step / 2 * Sums[Acceleration];
        Sums[Turn] += step * Sums[Speed];
        var m = run.Magnetisation.X;
        Sums[Acceleration] = Math.Abs(m) < SmallestCluster ? 0 : -run.Field * m * Sums[Turn];
        Sums[Speed] += step / 2 * Sums[Acceleration];
        Sums[Time] = now.Time;
    }

    public ColumnValues Columns() => ColumnValues.None.With(TurnsAt, HasTurned ? Sums[Time] : null);
}
