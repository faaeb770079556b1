using System.Text.RegularExpressions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>
/// What people call the columns of a shape. A name may be followed by its argument or its unit, in brackets.
/// </summary>
internal static partial class ColumnNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool IsAxis(string name) => IsSurelyAxis(name) || LikelyAxis().IsMatch(name);

    /// <summary>p is not among these, as it may be a probability.</summary>
    public static bool IsSurelyAxis(string name) => SureAxis().IsMatch(name);

    public static bool IsDensity(string name) => Density().IsMatch(name);

    public static bool IsError(string name) => Error().IsMatch(name);

    [GeneratedRegex(@"^(x|theta|θ|momentum|angle)( ?[(\[].*)?$", AnyCase)]
    private static partial Regex SureAxis();

    [GeneratedRegex(@"^(p|v|q|phi|velocity|cent(er|re)s?|mids?)( [(\[].*)?$", AnyCase)]
    private static partial Regex LikelyAxis();

    [GeneratedRegex(@"^(density|f|g|h|y|rho|ρ|pdf|counts?|freq(uency)?|weights?|prob(ability)?)( ?[(\[].*)?$", AnyCase)]
    private static partial Regex Density();

    [GeneratedRegex("err|sigma|σ|std|unc|^(sd|sem?|d[fy])$|±", AnyCase)]
    private static partial Regex Error();
}
