using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// A user's own particles, at eight bytes each. They are added one by one, in chunks, so that none is ever copied.
/// </summary>
internal sealed class Sample
{
    /// <summary>One particle this fast would make every step a thousand times shorter.</summary>
    public const double HighestSpeed = 1000;

    /// <summary>An angle this large has lost the digits that say where on the circle it is.</summary>
    public const double LargestAngle = 1e8;

    private const int ChunkLength = 1 << 16;

    private readonly List<(int[] Angles, float[] Momenta)> chunks = [];
    private Observation sums;
    private double fastest;

    public int Count { get; private set; }

    public double MeanP => sums.MeanP / Count;

    public double Mx => sums.M.X / Count;

    /// <summary>Null if the particle can be added, and else why not.</summary>
    public string? Problem(double theta, double p)
    {
        if (!(Math.Abs(theta) <= LargestAngle))
            return FormattableString.Invariant($"theta must be a number within +-{LargestAngle:0e0}, not {theta}");
        if (!(Math.Abs(p) <= HighestSpeed))
            return FormattableString.Invariant($"p must be a number within +-{HighestSpeed}, not {p}");
        return Count < NBodySettings.MostParticles ? null : $"there are over {NBodySettings.MostParticles} particles";
    }

    public void Add(double theta, double p)
    {
        if (Count % ChunkLength == 0)
            chunks.Add((new int[ChunkLength], new float[ChunkLength]));
        chunks[^1].Angles[Count % ChunkLength] = ParticleKernel.UnitsOf(theta);
        chunks[^1].Momenta[Count % ChunkLength] = (float)p;
        Count++;

        var (sine, cosine) = Math.SinCos(theta);
        fastest = Math.Max(fastest, Math.Abs(p));
        sums = sums with
        {
            MeanP = sums.MeanP + p,
            MeanSquareP = sums.MeanSquareP + p * p,
            Cos2Theta = sums.Cos2Theta + cosine * cosine - sine * sine,
            Sin2Theta = sums.Sin2Theta + 2 * sine * cosine,
            M = new(sums.M.X + cosine, sums.M.Y + sine),
        };
    }

    /// <summary>Their |m| and their energy.</summary>
    public (double M0, double Energy) Measure(Model model)
    {
        var means = new Observation(
            1,
            MeanP,
            sums.MeanSquareP / Count,
            0,
            sums.Cos2Theta / Count,
            sums.Sin2Theta / Count
        )
        {
            M = new(sums.M.X / Count, sums.M.Y / Count),
        };
        return (Math.Min(1, means.M.Size), model.Energy(means));
    }

    public IParticleStart In(Model model, Timing window) => new AsStart(this, model, window);

    /// <summary>The speed that this share of them stays under, judged by a few thousand.</summary>
    private double SpeedOf(double share)
    {
        // An odd stride does not fall in step with the rows of a lattice.
        var stride = Count / 4096 | 1;
        var places = Enumerable.Range(0, (Count + stride - 1) / stride).Select(k => k * stride);
        double[] speeds =
        [
            .. places.Select(i => (double)Math.Abs(chunks[i / ChunkLength].Momenta[i % ChunkLength])).Order(),
        ];
        return speeds[(int)(share * speeds.Length)];
    }

    private sealed class AsStart(Sample sample, Model model, Timing window) : IParticleStart
    {
        /// <summary>
        /// A cluster that moves by so many radians in the window loses a noticeable share of its mean.
        /// </summary>
        private const double NotableTurn = 0.3;

        public StepChoice Steps =>
            new(
                model,
                sample.Measure(model).M0,
                model.SpeedAfterFall(sample.SpeedOf(0.9)),
                model.SpeedAfterFall(sample.SpeedOf(StepChoice.ShareBelowBeams)),
                Splitting.ForceGradient
            );

        public double FastestOfPicture => model.SpeedAfterFall(Math.Min(sample.fastest, 3 * sample.SpeedOf(0.99)));

        public string? Remark =>
            Math.Abs(sample.MeanP) * (window.TMax - window.AverageFrom) > NotableTurn
                ? "the particles move as a whole, which lowers m_net and adds to the temperature"
                : null;

        public ParticleStepper Fill(Particles particles, Func<double, double> stepFor)
        {
            var step = stepFor(sample.fastest);
            var units = ParticleStepper.UnitsPerSpeed(step);
            var angles = particles.Angles;
            var momenta = particles.Momenta;
            for (var i = 0; i < angles.Length; i++)
            {
                var chunk = sample.chunks[i / ChunkLength];
                angles[i] = chunk.Angles[i % ChunkLength];
                momenta[i] = (int)Math.Round(chunk.Momenta[i % ChunkLength] * units);
            }

            return new(particles, model, step);
        }
    }
}
