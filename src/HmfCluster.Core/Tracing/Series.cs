using static System.FormattableString;

namespace HmfCluster.Core.Tracing;

/// <summary>One value in a row of a series.</summary>
/// <param name="Name">That of its column.</param>
/// <param name="Value">At the row's time.</param>
/// <param name="Conserved">Whether the exact dynamics would keep it.</param>
internal readonly record struct Reading(string Name, double Value, bool Conserved = false)
{
    /// <summary>Whether it may jump where the drive has a corner.</summary>
    public bool MayJump { get; init; }

    /// <summary>No value between two steps is below this.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>When it begins to have a meaning, and what it is then. Earlier rows are empty.</summary>
    public (double Time, double Value)? Start { get; init; }
}

/// <summary>Even times from 0.</summary>
internal sealed record SeriesTimes(double Spacing, int Count)
{
    /// <summary>So many values of m fit in one message between nodes.</summary>
    public const int MostIntervals = 1_000_000;

    /// <summary>As a user would write them: 0.3, and not three times 0.1.</summary>
    public IEnumerable<double> Values => Enumerable.Range(0, Count).Select(At);

    public static SeriesTimes Until(double end, double spacing) =>
        new(spacing, 1 + (int)Math.Min(MostIntervals, end / spacing + 1e-9));

    /// <summary>Why rows this far apart may mislead, if they miss swings of that angular frequency.</summary>
    public static string? Aliasing(double spacing, double fastestLine) =>
        spacing * fastestLine > Math.PI * (1 + 1e-9)
            ? Invariant($"rows {spacing} apart alias any swing above the frequency {Math.PI / spacing:G3}, ")
                + Invariant($"and m may have some up to {fastestLine:G3}: lower series_every")
            : null;

    public double At(int row) => (double)(row * (decimal)Spacing);
}

/// <summary>Collects a run's series, row by row. Every row has the same readings, in the same order.</summary>
internal sealed class Series
{
    /// <summary>The default time between two rows of an even series.</summary>
    public const double Interval = 0.5;

    private readonly List<double[]> rows = [];
    private Reading[] first = [];

    public int RowCount => rows.Count;

    public ImmutableArray<Column> Columns =>
        [
            .. first.Select(
                (reading, place) => new Column(reading.Name, [.. rows.Select(row => row[place])], reading.Conserved)
            ),
        ];

    public void Add(Reading[] row)
    {
        if (rows.Count == 0)
            first = row;
        rows.Add(Array.ConvertAll(row, reading => reading.Value));
    }

    /// <summary>Begins a row that is a mean over time, which <see cref="AddToMean"/> then fills.</summary>
    public void BeginMean() => rows.Add(new double[first.Length]);

    /// <summary>Adds to the last row the values at some place along the straight line between two others.</summary>
    public void AddToMean(double weight, Reading[] from, Reading[] to, double along)
    {
        var row = rows[^1];
        for (var i = 0; i < row.Length; i++)
            row[i] += weight * (from[i].Value + along * (to[i].Value - from[i].Value));
    }
}
