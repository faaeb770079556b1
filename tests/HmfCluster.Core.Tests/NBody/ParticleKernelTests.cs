using System.Runtime.InteropServices;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Tests.NBody;

public class ParticleKernelTests
{
    private const double Step = 0.5;
    private const double RadiansPerUnit = Math.Tau / ParticleKernel.UnitsPerTurn;

    [Theory]
    [InlineData(2, 0)]
    [InlineData(33, 0.4)]
    [InlineData(5000, 0)]
    [InlineData(Particles.ChunkLength + 7, 0)]
    [InlineData(Particles.MostInCache + 7, 2)]
    [InlineData(33, 0.4, -0.8, 0.6)]
    [InlineData(Particles.MostInCache + 7, 0, 0.5, -1)]
    public void A_step_is_the_plain_formula(int count, double field, double coupling = 1, double coupling2 = 0)
    {
        var model = new Model(field, coupling, coupling2);
        using var particles = Scattered(count, Lanes.Fastest);
        var theta = Array.ConvertAll(particles.Angles.ToArray(), angle => angle * RadiansPerUnit);
        var p = Array.ConvertAll(particles.Momenta.ToArray(), momentum =>
            momentum / ParticleStepper.UnitsPerSpeed(Step)
        );
        var stepper = new ParticleStepper(particles, model, Step);

        stepper.Advance();
        var energy = model.Energy(stepper.Observe());
        var lastKick = PlainStep(theta, p, model);

        for (var i = 0; i < count; i++)
        {
            Assert.Equal(0, Math.IEEERemainder(theta[i] - particles.Angles[i] * RadiansPerUnit, Math.Tau), 2e-6);
            Assert.Equal(p[i], particles.Momenta[i] / ParticleStepper.UnitsPerSpeed(Step), 2e-6);
        }
        var size = double.Hypot(theta.Average(Math.Cos), theta.Average(Math.Sin));
        Assert.Equal(size, stepper.M.Size, 1e-6);
        Assert.Equal(
            p.Zip(lastKick, (speed, kick) => speed + kick).Average(speed => speed * speed) / 2
                - coupling * size * size / 2
                - coupling2
                    * Math.Pow(
                        double.Hypot(
                            theta.Average(angle => Math.Cos(2 * angle)),
                            theta.Average(angle => Math.Sin(2 * angle))
                        ),
                        2
                    )
                    / 2
                - field * theta.Average(Math.Cos),
            energy,
            3e-6
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4099)]
    [InlineData(Particles.ChunkLength + 7)]
    [InlineData(Particles.MostInCache + 7)]
    public void Every_vector_width_gives_the_same_bits(int count)
    {
        int[] After(VectorWidth width)
        {
            using var particles = Scattered(count, width);
            var stepper = new ParticleStepper(particles, new(0.1), Step);
            for (var step = 0; step < 40; step++)
                stepper.Advance();
            return [.. particles.Angles, .. particles.Momenta];
        }

        Assert.Equal(After(VectorWidth.Bits128), After(VectorWidth.Bits256));
        Assert.Equal(After(VectorWidth.Bits128), After(VectorWidth.Bits512));
    }

    [Fact]
    public void Memory_is_eight_bytes_a_particle() => Assert.Equal(8e8, Particles.Bytes(100_000_000), 1e5);

    [Theory]
    [InlineData(33, 0.4, 1, 0)]
    [InlineData(33, 0.4, -0.8, 0.6)]
    [InlineData(Particles.ChunkLength + 7, 0, 0.5, -1)]
    public void The_tangent_is_the_derivative_of_the_plain_formula(
        int count,
        double field,
        double coupling,
        double coupling2
    )
    {
        const double Small = 1e-4;
        var model = new Model(field, coupling, coupling2);
        using var particles = Scattered(count, Lanes.Fastest);
        var stepper = new ParticleStepper(particles, model, Step);
        stepper.StartTangent();
        var before = TangentOf(particles);
        double[] Moved(double share)
        {
            var unit = 1 / ParticleStepper.UnitsPerSpeed(Step);
            double[] theta =
            [
                .. particles.Angles.ToArray().Select((angle, i) => angle * RadiansPerUnit + share * before[i]),
            ];
            double[] p =
            [
                .. particles.Momenta.ToArray().Select((speed, i) => speed * unit + share * before[count + i]),
            ];
            PlainStep(theta, p, model);
            return [.. theta, .. p];
        }
        var expected = Moved(Small).Zip(Moved(-Small), (ahead, behind) => (ahead - behind) / (2 * Small)).ToList();

        stepper.Advance();

        Assert.InRange(expected.Zip(TangentOf(particles), (a, b) => Math.Abs(a - b)).Max(), 0, 5e-6);
    }

    [Theory]
    [InlineData(4099, 0)]
    [InlineData(Particles.ChunkLength + 7, 0.5)]
    [InlineData(Particles.MostInCache + 7, 0)]
    public void Every_vector_width_gives_the_same_tangent(int count, double coupling2)
    {
        float[] After(VectorWidth width)
        {
            using var particles = Scattered(count, width);
            var stepper = new ParticleStepper(particles, new(0.1, 1, coupling2), Step);
            stepper.StartTangent();
            for (var step = 0; step < 10; step++)
                stepper.Advance();
            return TangentOf(particles);
        }

        Assert.Equal(After(VectorWidth.Bits128), After(VectorWidth.Bits256));
        Assert.Equal(After(VectorWidth.Bits128), After(VectorWidth.Bits512));
    }

    /// <summary>Every δθ, and then every δp.</summary>
    private static float[] TangentOf(Particles particles)
    {
        List<byte[]> pieces = [];
        particles.Tangent.WithBytes(bytes => pieces.Add(bytes.ToArray()));
        return [.. pieces.Skip(1).SelectMany(bytes => MemoryMarshal.Cast<byte, float>(bytes).ToArray())];
    }

    /// <summary>Bunched off the axis, so that both components of m count.</summary>
    private static Particles Scattered(int count, VectorWidth width)
    {
        var random = new Random(count);
        var particles = new Particles(count, width);
        for (var i = 0; i < count; i++)
        {
            particles.Angles[i] = random.Next(-500_000_000, int.MaxValue);
            particles.Momenta[i] = (int)((2 * random.NextDouble() - 1) * ParticleStepper.UnitsPerSpeed(Step));
        }
        return particles;
    }

    /// <summary>
    /// Chin's scheme 4A, in double precision. It returns the last kick, which a stepper leaves pending.
    /// </summary>
    private static double[] PlainStep(double[] theta, double[] p, Model model)
    {
        double[] Forces(double[] angles)
        {
            var bx = model.Coupling * angles.Average(Math.Cos) + model.Field;
            var by = model.Coupling * angles.Average(Math.Sin);
            var cx = 2 * model.Coupling2 * angles.Average(angle => Math.Cos(2 * angle));
            var cy = 2 * model.Coupling2 * angles.Average(angle => Math.Sin(2 * angle));
            return Array.ConvertAll(angles, angle =>
                by * Math.Cos(angle) - bx * Math.Sin(angle) + cy * Math.Cos(2 * angle) - cx * Math.Sin(2 * angle)
            );
        }

        // The derivative of the forces along themselves, by a central difference.
        double[] Gradient()
        {
            const double Small = 1e-4;
            double[] At(double distance) =>
                Forces([.. theta.Zip(Forces(theta), (angle, force) => angle + distance * force)]);
            return [.. At(Small).Zip(At(-Small), (ahead, behind) => (ahead - behind) / (2 * Small))];
        }

        static void Add(double[] target, double[] rates, double time)
        {
            for (var i = 0; i < target.Length; i++)
                target[i] += time * rates[i];
        }

        Add(p, Forces(theta), Step / 6);
        Add(theta, p, Step / 2);
        Add(p, Forces(theta), 2 * Step / 3);
        Add(p, Gradient(), 2 * Step / 3 * Step * Step / 24);
        Add(theta, p, Step / 2);
        return [.. Forces(theta).Select(force => force * Step / 6)];
    }
}
