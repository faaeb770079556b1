using HmfCluster.Core.NBody;

namespace HmfCluster.Core.Methods;

/// <summary>What the work stored under another definition is worth to a method.</summary>
/// <param name="ConvertResult">Gives the method's own result, or null if it must solve that point itself.</param>
/// <param name="ShareOfSave">How much of the method's run a whole run of the other is. Null if no save serves.</param>
internal sealed record Reuse(Func<GridPoint, PointResult, PointResult?> ConvertResult, double? ShareOfSave)
{
    /// <summary>
    /// A definition without what may differ between those that share work: the numerics, how long it is followed, and
    /// how it is read.
    /// </summary>
    public static MethodDefinition LineageOf(MethodDefinition definition) =>
        new(
            definition.Name,
            NumericsVersion: 0,
            [
                .. definition
                    .Run()
                    .Settings.Select(setting => setting.Key == Lifetime.UntilKey ? (setting.Key, 0) : setting),
            ]
        );

    /// <summary>Whether it can share work with a method of the same numerics.</summary>
    public static bool IsFollowed(Method method) => method.Settings.Any(setting => setting.Key == Lifetime.UntilKey);

    /// <summary>Null if it is worth nothing. Both must be of one lineage.</summary>
    public static Reuse? Between(MethodDefinition stored, Method method)
    {
        if (method.CorrectionsSince(stored.NumericsVersion) is not { } corrections)
            return null;
        var today = MethodDefinition.FromMethod(method);
        if (
            corrections.Any(correction => correction.Mend is null) || !stored.Components.SequenceEqual(today.Components)
        )
            return null;

        var followedBefore = stored.NumberOf(Lifetime.UntilKey);
        var followedNow = today.NumberOf(Lifetime.UntilKey);
        PointResult? ConvertResult(GridPoint point, PointResult result)
        {
            var endsAlike = followedBefore == followedNow || Lifetime.HasRelaxedBy(result, followedNow ?? 0);
            return corrections.Aggregate(endsAlike ? result : null, (mended, correction) =>
                mended is null ? null : correction.Mend!(point, mended)
            );
        }

        var share = followedBefore / followedNow ?? 1;
        return new(ConvertResult, share <= 1 && corrections.All(correction => correction.KeepsSaves) ? share : null);
    }
}
