using System.Text.Json;

namespace HmfCluster.Core.Methods;

/// <summary>
/// The numbers that a result has beyond the four of every result: its state's, and its method's own. Two sets with the
/// same content are equal.
/// </summary>
internal sealed record ColumnValues(ImmutableArray<(string Column, double Value)> Entries)
{
    public static ColumnValues None { get; } = new([]);

    /// <summary>m(t) at its method's <see cref="Method.KeptTimes"/>. Empty unless that keeps a series.</summary>
    public ImmutableArray<float> Series { get; init; } = [];

    public bool IsEmpty => Entries.IsEmpty && Series.IsEmpty;

    public double? this[string column]
    {
        get
        {
            foreach (var entry in Entries)
            {
                if (entry.Column == column)
                    return entry.Value;
            }

            return null;
        }
    }

    /// <summary>Every row of a map has the same few names, and shares one copy of each.</summary>
    public static ColumnValues FromEntries(IEnumerable<(string Column, double Value)> entries) =>
        new([.. entries.Select(entry => (string.Intern(entry.Column), entry.Value))]);

    public static ColumnValues FromJson(string json)
    {
        using var document = JsonDocument.Parse(json);
        return FromEntries(
            document.RootElement.EnumerateObject().Select(entry => (entry.Name, entry.Value.GetDouble()))
        );
    }

    /// <summary>Each column's mean over the sets that have it.</summary>
    public static ColumnValues MeanOf(params IEnumerable<ColumnValues> sets) =>
        FromEntries(
            sets.SelectMany(set => set.Entries)
                .GroupBy(entry => entry.Column, (column, entries) => (column, entries.Average(entry => entry.Value)))
        );

    /// <summary>Adds a value, if there is a finite one.</summary>
    public ColumnValues With(string column, double? value) =>
        value is { } number && double.IsFinite(number) ? this with { Entries = Entries.Add((column, number)) } : this;

    public ColumnValues With(ColumnValues more) =>
        new(Entries.AddRange(more.Entries)) { Series = more.Series.IsEmpty ? Series : more.Series };

    /// <summary>The columns as one object, or no text at all if there are none.</summary>
    public string ToJson() =>
        Entries.IsEmpty ? "" : MethodDefinition.Literal(Entries.Select(entry => (entry.Column, (Setting)entry.Value)));

    public bool Equals(ColumnValues? other) =>
        other is not null
        && Entries.SequenceEqual(other.Entries)
        && Series.AsSpan().SequenceEqual(other.Series.AsSpan());

    public override int GetHashCode() => Entries.Length;
}
