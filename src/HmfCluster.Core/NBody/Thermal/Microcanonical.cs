using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Theories;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics.Mcmc;

namespace HmfCluster.Core.NBody.Thermal;

/// <summary>
/// How the order parameters of N particles fluctuate at a fixed energy. The angles have the weight T^((N − 3)/2),
/// where T is the ⟨p²⟩ that they leave. So a set of means has that weight, times the number of ways to make it.
/// </summary>
internal sealed class Microcanonical
{
    /// <summary>A deeper well takes too many cells, and its m barely fluctuates.</summary>
    private const double Deepest = 2000;

    /// <summary>Each sweep forgets most of where the last one ended.</summary>
    private const int Sweeps = 10;

    private readonly Model model;
    private readonly double energy;
    private readonly int count;

    private Microcanonical(Model model, double energy, int count, Vector<double> meanField)
    {
        this.model = model;
        this.energy = energy;
        this.count = count;
        MeanField = meanField;
    }

    /// <summary>The tilt of infinitely many particles.</summary>
    public Vector<double> MeanField { get; }

    /// <summary>Null if the state is too cold to need it. The model must have no drive.</summary>
    public static Microcanonical? Create(Model model, double energy, int count)
    {
        var (m, m2, temperature) = EquilibriumSolver.StateOf(model, energy);
        var well = model.WellOf(m, new(m2));
        double[] forces = model.Coupling2 == 0 ? [well.First, 0] : [well.First, 0, well.Second.X, 0];
        var tilt = CreateVector.Dense(forces) / temperature;
        return TiltedDensity.DepthOf(tilt) < Deepest ? new(model, energy, count, tilt) : null;
    }

    /// <summary>The logarithm of the weight of angles with these means.</summary>
    public double LogWeightOf(IList<double> means)
    {
        var m2 = means.Count > 2 ? new Magnetisation(means[2], means[3]) : default;
        var temperature = model.MeanSquareP(energy, new(means[0], means[1]), m2);
        return temperature > 0 ? (count - 3) / 2.0 * Math.Log(temperature) : double.NegativeInfinity;
    }

    /// <summary>A tilt whose means are one random draw. It slices along each mode, and along a turn.</summary>
    public Vector<double> DrawTilt(Draws random)
    {
        // Steps along these move the means by about as much as N independent particles would.
        var steps = new TiltedDensity(MeanField).Covariance.Inverse().Cholesky().Factor / Math.Sqrt(count);

        // At a continuous transition they fluctuate so many times more.
        var widest = 2 * Math.Sqrt(Math.Sqrt(count));
        var tilt = MeanField;
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            var from = tilt;
            foreach (var step in steps.EnumerateColumns())
                from = tilt = Slice(length => from + length * step, widest, random);
            if (model.Field > 0)
                tilt = Slice(angle => Math.Abs(angle) < Math.PI ? Turned(from, angle) : null, width: Math.PI, random);
        }

        return tilt;
    }

    /// <summary>The turn that puts an ordered state where the mean field has it. 0 in a field.</summary>
    public double AlignmentOf(DirectionMeans means) =>
        (model.Field, MeanField[0], MeanField.Count > 2 ? MeanField[2] : 0) switch
        {
            (0, not 0, _) => -means.M.Angle,
            (0, _, not 0 and var second) => -(means.M2.Angle + (second < 0 ? Math.PI : 0)) / 2,
            _ => 0,
        };

    private static Vector<double> Turned(Vector<double> tilt, double angle) => CreateVector.Dense(tilt.Count, k =>
        {
            var (sine, cosine) = Math.SinCos((1 + k / 2) * angle);
            return k % 2 == 0 ? cosine * tilt[k] - sine * tilt[k + 1] : cosine * tilt[k] + sine * tilt[k - 1];
        });

    private Vector<double> Slice(Func<double, Vector<double>?> path, double width, Draws random)
    {
        var sampler = new UnivariateSliceSampler(0, along => LogDensityOf(path(along)), width)
        {
            RandomSource = random,
        };
        return path(sampler.Sample())!;
    }

    /// <summary>The saddle point counts the ways, and is right but for a share of about 1/N.</summary>
    private double LogDensityOf(Vector<double>? tilt)
    {
        if (tilt is null || TiltedDensity.DepthOf(tilt) > 4 * Deepest)
            return double.NegativeInfinity;
        var density = new TiltedDensity(tilt);
        return LogWeightOf(density.Means) + count * density.Entropy + density.Covariance.Cholesky().DeterminantLn / 2;
    }
}
