using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Theories;

namespace HmfCluster.Core.NBody;

/// <summary>What tells how far a finite system has relaxed: the key <c>relax_by</c>.</summary>
internal abstract class RelaxationIndicator
{
    public const string Key = "relax_by";

    public abstract string Name { get; }

    public static RelaxationIndicator Read(SettingReader keys)
    {
        if (
            keys.Choice(Methods.Key.Choice(Key, "m", StateColumns.Kurtosis) with { OmitsDefault = true })
            != StateColumns.Kurtosis
        )
            return new ByM();

        keys.Require(keys.Has(Lifetime.UntilKey), Key, $"{Key} has no effect without follow_until");
        return new ByKurtosis();
    }

    /// <summary>Its value in the window.</summary>
    public abstract double Of(PointResult result);

    public abstract double Of(BlockMeans block);

    public abstract double InEquilibrium(Model model, double energy);

    /// <summary>What so few particles read there, which may fall short of it.</summary>
    public abstract double ReadingAt(double equilibrium, int particles);

    /// <summary>How much it varies in this realisation's window: never less than in a random sample.</summary>
    public abstract double Noise(PointResult result, int particles);

    private sealed class ByM : RelaxationIndicator
    {
        /// <summary>The deviation of |m| for free particles, times √N: Rayleigh's, √(1 − π/4).</summary>
        private const double FreeDeviation = 0.46;

        /// <summary>A block's mean of |m| in a homogeneous state is seldom below this, over √N.</summary>
        private const double NoiseFloor = 1.5;

        public override string Name => "m";

        public override double Of(PointResult result) => result.MQss ?? double.NaN;

        public override double Of(BlockMeans block) => block.MAbs;

        public override double InEquilibrium(Model model, double energy) =>
            EquilibriumSolver.Magnetisation(model, energy);

        public override double ReadingAt(double equilibrium, int particles) =>
            Math.Max(equilibrium, NoiseFloor / Math.Sqrt(particles));

        public override double Noise(PointResult result, int particles) =>
            Math.Max(result.MStd ?? 0, FreeDeviation * (1 - Of(result) * Of(result)) / Math.Sqrt(particles));
    }

    private sealed class ByKurtosis : RelaxationIndicator
    {
        public override string Name => StateColumns.Kurtosis;

        public override double Of(PointResult result) => result.Column(StateColumns.Kurtosis) ?? double.NaN;

        public override double Of(BlockMeans block) => block.Kurtosis;

        public override double InEquilibrium(Model model, double energy) => 3;

        public override double ReadingAt(double equilibrium, int particles) =>
            equilibrium * particles / (particles + 2);

        /// <summary>
        /// A sample's deviation times √N is 1.1 for a waterbag and 4.9 for a Gaussian, which this follows.
        /// </summary>
        public override double Noise(PointResult result, int particles) =>
            1.5 * (Of(result) - 1) * (Of(result) - 1) / Math.Sqrt(particles);
    }
}
