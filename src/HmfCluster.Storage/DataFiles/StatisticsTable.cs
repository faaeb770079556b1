using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Storage.DataFiles;

/// <summary>
/// A row for each pair of slices and each region. It ends with a column for each key that any pair varies, and one for
/// m₂ if any pair follows it.
/// </summary>
internal sealed record StatisticsTable(ImmutableArray<StatisticsRow> Entries)
{
    private static readonly ImmutableArray<string> Columns =
    [
        "first",
        "second",
        "region",
        "points",
        "doubtful",
        "missing",
        "mean",
        "mean_abs",
        "median_abs",
        "max_abs",
        "same_phase",
        "mean_abs_ok",
    ];

    public static StatisticsTable Empty { get; } = new([]);

    public IEnumerable<string> Header => Columns.Concat(VariedKeys).Concat(HasM2 ? ["mean_abs_m2"] : []);

    public IEnumerable<string[]> Rows
    {
        get
        {
            var keys = VariedKeys.ToList();
            var hasM2 = HasM2;
            string[] M2Cells(StatisticsRow entry) => hasM2 ? [CsvFile.Cell(entry.Statistics.MeanAbsOfM2)] : [];
            return Entries.Select(entry =>
                (string[])[.. Cells(entry), .. keys.Select(key => VariedCell(entry.Slice, key)), .. M2Cells(entry)]
            );
        }
    }

    private bool HasM2 => Entries.Any(entry => entry.Statistics.MeanAbsOfM2 is not null);

    private IEnumerable<string> VariedKeys => Entries.SelectMany(entry => entry.Slice.Variation.KeyNames).Distinct();

    public static StatisticsTable FromComparison(StackComparison comparison) =>
        new([
            .. from slice in comparison.Slices
            from statistics in RegionStatistics.ForRegions(slice)
            select new StatisticsRow(comparison.FirstName, comparison.SecondName, slice.MoreVaried, statistics),
        ]);

    public StatisticsTable Plus(StatisticsTable other) => new(Entries.AddRange(other.Entries));

    private static IEnumerable<string> Cells(StatisticsRow entry)
    {
        var s = entry.Statistics;
        double?[] numbers =
        [
            s.Points,
            s.Doubtful,
            s.Missing,
            s.Mean,
            s.MeanAbs,
            s.MedianAbs,
            s.MaxAbs,
            s.SamePhase,
            s.MeanAbsOk,
        ];
        return [entry.First, entry.Second, entry.RegionName, .. numbers.Select(CsvFile.Cell)];
    }

    private static string VariedCell(Map slice, string key) =>
        slice
            .Varied.Where(varied => varied.Key == key)
            .Select(varied => MapTable.Cell(varied.Value))
            .FirstOrDefault("");
}

/// <summary>
/// The names of two maps, the slice whose varied values they share, and how they differ in one region.
/// </summary>
internal sealed record StatisticsRow(string First, string Second, Map Slice, RegionStatistics Statistics)
{
    public string RegionName => Statistics.Region?.ToString().ToLowerInvariant() ?? "all";
}
