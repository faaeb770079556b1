using System.Diagnostics;
using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.TestNode;

/// <summary>
/// The method "stand-in": a formula that takes a fixed time, and that can throw or kill its process at one energy.
/// Variables of the environment make one node unlike the others without changing the method's definition.
/// </summary>
internal sealed class StandIn(double seconds, bool spins, double? throwsAt, double? killsAt) : ISolver
{
    /// <summary>Multiplies the time that a point takes.</summary>
    public const string SlownessVariable = "STAND_IN_SLOWNESS";

    public const string NumericsVariable = "STAND_IN_NUMERICS";

    /// <summary>If 1, nothing throws or kills.</summary>
    public const string CuredVariable = "STAND_IN_CURED";

    /// <summary>
    /// The path of a file. Until it exists, a process solves only so many points, so a test finds the sweep in
    /// mid-tile.
    /// </summary>
    public const string GateVariable = "STAND_IN_GATE";

    /// <summary>Printed when a point starts to wait for that file.</summary>
    public const string Held = "the stand-in is held";

    private const int PointsBeforeGate = 40;

    private static readonly double Slowness = Variable(SlownessVariable) ?? 1;
    private static readonly bool Cured = Variable(CuredVariable) == 1;
    private static readonly string? Gate = Environment.GetEnvironmentVariable(GateVariable);
    private static int solved;

    public static MethodCatalog Catalog { get; } =
        MethodCatalog
            .Standard.With(Metronome.Kind)
            .With(
                new("stand-in", (int)(Variable(NumericsVariable) ?? 1), MethodRole.Theory, keys => new StandIn(
                    keys.Number(Key.Number("seconds", 0, 0, 3600)),
                    keys.Flag(Key.Flag("spins", false)),
                    keys.OptionalNumber(Key.Number("throws_at", null, -1, 1)),
                    keys.OptionalNumber(Key.Number("kills_at", null, -1, 1))
                ))
            );

    /// <summary>Magnetised below a curve, with a jump across it, and different at every point.</summary>
    public static PointResult Formula(GridPoint point)
    {
        var m0 = (double)point.M0;
        var energy = (double)point.Energy;
        var depth = 0.1 + 0.2 * m0 * m0 - energy;
        return PointResult.Ok(depth > 0 ? 0.3 + depth / 7 : 0, mStd: m0 / 3, error: Math.Abs(energy) / 700);
    }

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        if (!Cured && (double)point.Energy == throwsAt)
            throw new InvalidOperationException("the stand-in throws here");
        if (!Cured && (double)point.Energy == killsAt)
            Process.GetCurrentProcess().Kill();

        var start = Stopwatch.GetTimestamp();
        var duration = TimeSpan.FromSeconds(seconds * Slowness);
        if (!spins && duration > TimeSpan.Zero)
            cancellation.WaitHandle.WaitOne(duration);
        while (spins && Stopwatch.GetElapsedTime(start) < duration)
            cancellation.ThrowIfCancellationRequested();
        if (Gate is not null && Interlocked.Increment(ref solved) > PointsBeforeGate && !File.Exists(Gate))
        {
            Console.Error.WriteLine(Held);
            while (!File.Exists(Gate) && !cancellation.IsCancellationRequested)
                Thread.Sleep(50);
        }

        cancellation.ThrowIfCancellationRequested();
        return Formula(point);
    }

    private static double? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;
}
