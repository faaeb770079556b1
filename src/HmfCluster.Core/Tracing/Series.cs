namespace HmfCluster.Core.Tracing;

/// <summary>One value in a row of a series.</summary>
/// <param name="Name">That of its column.</param>
/// <param name="Value">At the row's time.</param>
/// <param name="Conserved">Whether the exact dynamics would keep it.</param>
internal readonly record struct Reading(string Name, double Value, bool Conserved = false);

/// <summary>Collects a run's series, row by row. Every row has the same readings, in the same order.</summary>
internal sealed class Series
{
    /// <summary>The time between two rows of an even series.</summary>
    public const double Interval = 0.5;

    private readonly List<double[]> rows = [];
    private Reading[] first = [];

    public int RowCount => rows.Count;

    /// <summary>The time of the next row of an even series.</summary>
    public double NextTime => rows.Count * Interval;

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
