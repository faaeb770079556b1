using MathNet.Numerics.Random;

namespace HmfCluster.Core.NBody.Thermal;

/// <summary>The numbers of a stream one after another, for a sampler that cannot know how many it will need.</summary>
internal sealed class Draws(RandomStream stream) : RandomSource(threadSafe: false)
{
    private long taken;

    /// <summary>Between 0 and 1, and never either.</summary>
    public double Uniform() => (1 + stream.Signed(taken++)) / 2;

    protected override double DoSample() => Uniform();
}
