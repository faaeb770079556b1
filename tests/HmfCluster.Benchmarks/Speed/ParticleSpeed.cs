using System.Numerics;
using System.Runtime.InteropServices;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Simd;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// n-body on one thread, per unit of simulated time, beside hmf-hybrid. Each takes the longest step that keeps the
/// energy. The point is magnetised: in a homogeneous state any step would.
/// </summary>
internal static class ParticleSpeed
{
    private const int Rounds = 5;
    private const double DriftTime = 300;

    /// <summary>A step's error no longer depends on the count from here up.</summary>
    private const int MostForDrift = 100_000;

    /// <summary>
    /// Vector multiplications for a particle's step: two sines with cosines, the second moments and two kicks.
    /// </summary>
    private const int Multiplications = 2 * 13 + 2 + 7;

    /// <summary>Each of two passes reads and writes an angle and a momentum.</summary>
    private const int BytesMoved = 2 * 2 * 8;

    private static readonly GridPoint Point = new(0.6m, 0.05m);
    private static readonly Start Start = new Family(new Shape.Uniform(), new Shape.Uniform()).At(
        Point,
        Model.NoField
    )!;

    public static void Run(string? binary)
    {
        var peer = binary is null ? null : new HmfHybrid(binary, Start);
        foreach (var count in (int[])[1000, 100_000, 10_000_000])
            Measure(count, peer);
    }

    private static void Measure(int count, HmfHybrid? peer)
    {
        var fewer = Math.Min(count, MostForDrift);
        var step = LongestStep(trial => EnergyDrift(fewer, trial));
        var defaultStep = NBodySettings
            .Read(new SettingReader([("particles", count)]))
            .StepFor(Start, (double)Point.Energy, fastest: 0);
        var peerStep = peer is null ? double.NaN : LongestStep(trial => peer.EnergyDrift(fewer, trial, DriftTime));

        using var particles = new Particles(count, Lanes.Fastest);
        var run = new ParticleRun(Begin(particles, step), count, _ => { });
        var steps = Math.Max(100, 1_000_000_000 / count);
        run.MeanOver(steps / 10);
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ =>
                (
                    Ours: Samples.Timed(() => run.MeanOver(steps)).Seconds / steps,
                    Peer: peer?.SecondsPerStep(count, peerStep, steps / 2) ?? double.NaN
                )
            )
            .ToList();

        var seconds = rounds.Select(round => round.Ours).Median();
        var ratios = rounds.ConvertAll(round => round.Peer / peerStep / (round.Ours / step));
        Console.WriteLine($"N = {count}: {1e9 * seconds / count:F2} ns for a particle's step of {step:F2}");
        Console.WriteLine($"    {Multiplications * count / seconds / FmaPeak():P0} of the FMA peak");
        if (count > MostForDrift)
            Console.WriteLine($"    {BytesMoved * count / seconds / MemoryBandwidth():P0} of the memory bandwidth");
        if (peer is null)
            return;
        var peerSeconds = rounds.Select(round => round.Peer).Median();
        Console.WriteLine($"    hmf-hybrid: {1e9 * peerSeconds / count:F2} ns for a step of {peerStep:F2}");
        Console.WriteLine(
            $"    {ratios.Median():F1} times faster (rounds from {ratios.Min():F1} to {ratios.Max():F1})"
        );
        Console.WriteLine(
            $"    {ratios.Median() * defaultStep / step:F1} times at the default step of {defaultStep:F2}"
        );
    }

    /// <summary>
    /// It goes up from a safe step, so that a long one which keeps the energy by chance is not taken.
    /// </summary>
    private static double LongestStep(Func<double, double> driftAt) =>
        Enumerable
            .Range(0, 45)
            .Select(rung => 0.15 * Math.Pow(1.05, rung))
            .TakeWhile(step => driftAt(step) <= ParticleRun.DriftAllowed)
            .Last();

    private static double EnergyDrift(int count, double step)
    {
        using var particles = new Particles(count, Lanes.Fastest);
        var run = new ParticleRun(Begin(particles, step), count, _ => { });
        while (run.Time < DriftTime)
        {
            run.Advance();
            run.Check();
        }
        return run.EnergyDrift;
    }

    private static ParticleStepper Begin(Particles particles, double step) =>
        new RandomStart(Start, (double)Point.Energy, new(1), () => { }).Fill(particles, _ => step)!;

    /// <summary>Multiplications of one float a second.</summary>
    private static double FmaPeak()
    {
        const int Calls = 20_000;
        var kernels = new Kernels();
        var seconds = Enumerable
            .Range(0, Rounds)
            .Min(_ => Samples.Timed(() => Enumerable.Range(0, Calls).Sum(_ => kernels.FmaPeak())).Seconds);
        return (double)Calls * Kernels.PeakOperations * (int)Lanes.Fastest / seconds;
    }

    /// <summary>Bytes read and written a second, in changing a large array in place.</summary>
    private static double MemoryBandwidth()
    {
        var numbers = new int[100_000_000];

        int Increment()
        {
            foreach (ref var vector in MemoryMarshal.Cast<int, Vector<int>>(numbers.AsSpan()))
                vector += Vector<int>.One;
            return numbers[0];
        }

        return 2.0
            * sizeof(int)
            * numbers.Length
            / Enumerable.Range(0, Rounds).Min(_ => Samples.Timed(Increment).Seconds);
    }
}
