namespace HmfCluster.Core.Physics;

/// <summary>A line of one energy across a phase diagram, and that energy as a legend spells it.</summary>
internal sealed record EnergyLine(double Energy, string Text)
{
    /// <summary>Where the hot region begins: above it, leading order has no magnetised state.</summary>
    public static EnergyLine Hot { get; } = new(1.0 / 6, "1/6");
}
