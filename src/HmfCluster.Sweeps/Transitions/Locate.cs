namespace HmfCluster.Sweeps.Transitions;

/// <summary>What a map's keys <c>locate</c> and <c>locate_within</c> ask for.</summary>
/// <param name="Along">m0, energy, or a varied key of numbers.</param>
/// <param name="Within">The width at which a bracket is narrow enough. Null for a share of the base spacing.</param>
internal sealed record Locate(string Along, decimal? Within = null)
{
    public const string Key = "locate";
    public const string WithinKey = "locate_within";
    public const string M0 = "m0";
    public const string Energy = "energy";

    public const int MostAddedToLine = 500;

    /// <summary>To all lines of a map, counting each realisation.</summary>
    public const int MostAddedToMap = 2_000_000;

    /// <summary>What a line with one transition takes, beside its halvings.</summary>
    private const int UsualChecks = 6;

    public bool IsAlongKey => Along is not (M0 or Energy);

    /// <summary>About how many points a line with one transition gets.</summary>
    public int UsualPoints(decimal spacing) =>
        UsualChecks + (int)Math.Max(0, Math.Ceiling(Math.Log2((double)(spacing / Within ?? LineSearch.Narrowing))));
}
