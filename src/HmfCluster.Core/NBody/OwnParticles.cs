using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>Which keys go with a user's own particles, and what they leave of a method's settings.</summary>
internal static class OwnParticles
{
    /// <summary>They say how to draw a sample.</summary>
    private static readonly ImmutableArray<string> OfDraws =
    [
        .. FamilyKeys.ShapeKeys,
        FamilyKeys.Covariance,
        "random_seed",
        MethodDefinition.RealisationKey,
    ];

    /// <summary>Why this method cannot follow these particles, if it cannot.</summary>
    public static IEnumerable<string> Problems(Method method, Sample? sample)
    {
        if (method.Kind != NBodySolver.Kind)
        {
            yield return $"only n-body follows your own particles, not {method.Name}";
            yield break;
        }

        var definition = MethodDefinition.FromMethod(method);
        double? Given(string key) => method.GivenKeys.Contains(key) ? definition.NumberOf(key) : null;
        foreach (var key in method.GivenKeys.Intersect(OfDraws))
            yield return $"{key} says how to draw particles, but yours are used as they are; leave it out";
        if (Given(MethodDefinition.RealisationsKey) > 1)
            yield return "realisations must be 1, as your particles are one realisation";
        if (sample is null)
            yield break;

        if (sample.Count < 2)
            yield return $"n-body needs at least 2 particles, and there are {sample.Count}";
        else if (Given(NBodySettings.ParticlesKey) is { } count && count != sample.Count)
            yield return Invariant($"particles is {count}, but there are {sample.Count}; leave it out");
        else if (sample.Measure(method.Model).Energy is var energy && Math.Abs(energy) > (double)GridPoint.MaxEnergy)
            yield return Invariant(
                $"the particles have an energy of {energy:G4} each; the limit is {GridPoint.MaxEnergy}"
            );
    }

    public static ImmutableArray<(string Key, Setting Value)> SettingsOf(Method method, Sample sample) =>
        [
            .. from setting in method.Settings
            where !OfDraws.Contains(setting.Key)
            select setting.Key switch
            {
                NBodySettings.ParticlesKey => (setting.Key, sample.Count),
                MethodDefinition.RealisationsKey => (setting.Key, 1),
                _ => setting,
            },
        ];

    /// <summary>Their own m0 and energy, to the digits that single precision keeps.</summary>
    public static GridPoint PointOf(Method method, Sample sample)
    {
        var (m0, energy) = sample.Measure(method.Model);
        return new(decimal.Round((decimal)m0, 9), decimal.Round((decimal)energy, 9));
    }
}
