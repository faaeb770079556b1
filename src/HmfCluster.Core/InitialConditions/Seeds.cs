using HmfCluster.Core.Physics;

namespace HmfCluster.Core.InitialConditions;

/// <summary>What a result's note says where an order parameter was moved off 0.</summary>
internal static class Seeds
{
    private const string AsSeed = "to 0.0001 as a seed";

    public static string? RaisedM(decimal m0) => IsRaised(m0) ? $"m0 was raised {AsSeed}" : null;

    /// <summary>A flow has no noise of its own, so its m₂ is seeded too.</summary>
    public static string? InFlow(Family family, Model model, GridPoint point)
    {
        var m0 = family.Placed(point, model).M0;
        if (model.Coupling2 == 0)
            return RaisedM(m0);

        var m2 = family.IsThermal ? ThermalStart.StateOf(model, point).M2 : family.M2At((double)m0);
        if (!(Math.Abs(m2 ?? 1) < Family.SmallestM0))
            return RaisedM(m0);
        return $"{(IsRaised(m0) ? "m0 and |m2| were" : "|m2| was")} raised {AsSeed}";
    }

    private static bool IsRaised(decimal m0) => (double)m0 < Family.SmallestM0;
}
