using HmfCluster.Sweeps;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>
/// How large a sweep may be. The limits keep the seed's memory, its files and its messages in bounds.
/// </summary>
internal static class SweepLimits
{
    public const int MaxMaps = 64;

    /// <summary>In one slice.</summary>
    public const int MaxMapPoints = 2_000_000;

    /// <summary>Over all slices and realisations.</summary>
    public const int MaxSweepPoints = 5_000_000;

    /// <summary>Slices times realisations.</summary>
    public const int MaxDefinitions = 200_000;

    /// <summary>Keeps the resolved sweep, which spells every table out, within the limits of a file.</summary>
    public const int MaxTableRows = 65_536;

    /// <summary>Of m, over all kept series. At the default spacing and t_max, it allows 106,000 points.</summary>
    public const int MaxSeriesValues = 64_000_000;

    /// <summary>Every worker is sent all the definitions in one message, each with its shape tables.</summary>
    private const int MaxDefinitionMebibytes = 48;

    /// <summary>What is wrong with having this many slices of about this method; null if nothing is.</summary>
    public static string? ProblemOfSlices(Core.Method method, double count) =>
        ProblemOfDefinitions(count * method.MemberCount, count * method.MemberCount * method.Definition.Length);

    public static IEnumerable<string> Problems(IReadOnlyList<Map> maps)
    {
        var points = maps.Where(map => map.BaseCount <= MaxMapPoints)
            .Sum(map => map.BaseCount * map.Method.MemberCount);
        if (points > MaxSweepPoints)
            yield return $"the maps have {points} points together, over the limit of {MaxSweepPoints}; split the sweep";

        var values = maps.GroupBy(map => map.Name).Sum(slices => KeptSeries.MostValues([.. slices]));
        if (values > MaxSeriesValues)
            yield return FormattableString.Invariant($"the series may have {values:N0} values together, ")
                + FormattableString.Invariant($"over the limit of {MaxSeriesValues:N0}, counting each realisation ")
                + "and every point that refine could add; raise series_every, or split the sweep";

        var tables = maps.SelectMany(map => map.Method.Tables, (_, shape) => shape.Table).Distinct();
        if (tables.Sum(table => table.Rows.Length) > MaxTableRows)
            yield return $"the maps' shape tables are over the limit of {MaxTableRows} rows together; split the sweep";

        var count = maps.Sum(map => (double)map.Method.MemberCount);
        var bytes = maps.Sum(map => (double)map.Method.MemberCount * map.Method.Definition.Length);
        if (ProblemOfDefinitions(count, bytes) is { } problem)
            yield return problem;
    }

    private static string? ProblemOfDefinitions(double count, double bytes)
    {
        if (count > MaxDefinitions)
            return FormattableString.Invariant($"the varied values and realisations make {count:0} combinations, ")
                + $"over the limit of {MaxDefinitions}; split the sweep";
        return bytes > MaxDefinitionMebibytes << 20
            ? $"the settings of all varied values and realisations are over the limit "
                + $"of {MaxDefinitionMebibytes} MiB; split the sweep, or shorten its shape tables"
            : null;
    }
}
