using System.Numerics;
using System.Runtime.InteropServices;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// A whole realisation at default settings on one thread, beside as many of hmf-hybrid's steps as cover the same time.
/// That gets the longest step that keeps the energy, and its start costs it nothing. The point is magnetised: in a
/// homogeneous state any step would do.
/// </summary>
internal static class ParticleSpeed
{
    private const int Rounds = 3;
    private const double RunTime = 300;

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
        Model.Standard
    )!;

    public static void Run(string? binary)
    {
        var peer = binary is null ? null : new HmfHybrid(binary, Start);
        foreach (var count in (int[])[1000, 100_000, 10_000_000])
            Measure(count, peer);
    }

    private static void Measure(int count, HmfHybrid? peer)
    {
        var method = Method.Create("n-body", ("particles", count), ("realisations", 1));
        var peerStep = peer is null
            ? double.NaN
            : LongestStep(trial => peer.EnergyDrift(Math.Min(count, MostForDrift), trial, RunTime));
        var steps = Math.Max(100, 1_000_000_000 / count);
        var runs = Math.Max(1, 3_000_000 / count);
        double Ours() =>
            Samples.Timed(() => Enumerable.Range(0, runs).Max(_ => method.Solve(Point).EnergyDrift)).Seconds / runs;
        double Theirs() => peer?.SecondsPerStep(count, peerStep, steps / 2) * RunTime / peerStep ?? double.NaN;

        var drift = method.Solve(Point).EnergyDrift;
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (Ours: Ours(), Theirs: Theirs())).ToList();
        var perStep = SecondsPerStep(count, steps / 2);
        Console.WriteLine(
            $"N = {count}: {rounds.Select(round => round.Ours).Median():G3} s a realisation, energy within {drift:G2}"
        );
        Console.WriteLine(
            $"    {1e9 * perStep / count:F2} ns for a particle's step, "
                + $"{Multiplications * count / perStep / FmaPeak():P0} of the FMA peak"
        );
        if (count > MostForDrift)
            Console.WriteLine($"    {BytesMoved * count / perStep / MemoryBandwidth():P0} of the memory bandwidth");
        if (peer is null)
            return;

        var ratios = rounds.ConvertAll(round => round.Theirs / round.Ours);
        Console.WriteLine(
            $"    hmf-hybrid: {rounds.Select(round => round.Theirs).Median():G3} s with a step of {peerStep:F2}"
        );
        Console.WriteLine(
            $"    {ratios.Median():F1} times faster (rounds from {ratios.Min():F1} to {ratios.Max():F1})"
        );
    }

    /// <summary>
    /// It goes up from a safe step, so that a long one which keeps the energy by chance is not taken.
    /// </summary>
    private static double LongestStep(Func<double, double> driftAt) =>
        Enumerable
            .Range(0, 45)
            .Select(rung => 0.15 * Math.Pow(1.05, rung))
            .TakeWhile(step => driftAt(step) <= Drift.Allowed)
            .Last();

    private static double SecondsPerStep(int count, int steps)
    {
        using var particles = new Particles(count, Lanes.Fastest);
        var stepper = new RandomStart(Start, (double)Point.Energy, new(1)).Fill(particles, _ => 0.5)!;
        double Advance()
        {
            for (var step = 0; step < steps; step++)
                stepper.Advance();
            return stepper.M.X;
        }

        return Enumerable.Range(0, 3).Min(_ => Samples.Timed(Advance).Seconds) / steps;
    }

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
