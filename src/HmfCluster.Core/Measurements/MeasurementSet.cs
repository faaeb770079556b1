using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Measurements;

/// <summary>The measurements that a method was given by the key <c>measure</c>.</summary>
internal sealed record MeasurementSet(ImmutableArray<Measurement> Chosen)
{
    public const string Key = "measure";

    public static MeasurementSet None { get; } = new([]);

    /// <summary>In the catalogue's order, so that the order of the user's list makes no other definition.</summary>
    public static MeasurementSet Read(SettingReader keys)
    {
        if (keys.Measurements.IsEmpty)
            return None;
        var names = keys.Choices(Key, [.. keys.Measurements.Select(known => known.Name)]);
        var chosen = keys.Measurements.RemoveAll(known => !names.Contains(known.Name));
        keys.AddColumns(chosen.SelectMany(measurement => measurement.Quantities));
        return new(chosen);
    }

    /// <summary>Null if there are none, so that a step then pays for no call.</summary>
    public Meters? Begin() => Chosen.IsEmpty ? null : new([.. Chosen.Select(measurement => measurement.Begin())]);

    /// <summary>Adds their columns to a result, from what the meters of its runs found.</summary>
    public PointResult AddTo(PointResult result, params IReadOnlyList<ColumnValues> runs) =>
        Chosen.Aggregate(result, (filled, measurement) => measurement.AddTo(filled, runs));
}
