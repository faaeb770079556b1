using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// The measurements that a method was given by the key <c>measure</c>, after those that its model asks for.
/// </summary>
internal sealed record MeasurementSet(ImmutableArray<Measurement> Chosen)
{
    public const string Key = "measure";

    public static MeasurementSet None { get; } = new([]);

    /// <summary>In the catalogue's order, so that the order of the user's list makes no other definition.</summary>
    public static MeasurementSet Read(SettingReader keys, Model model)
    {
        ImmutableArray<Measurement> ofModel = model.Drive is null ? [] : [DriveMeter.Kind];
        if (keys.Measurements.IsEmpty)
            return new(ofModel);
        var names = keys.Choices(Key, [.. keys.Measurements.Select(known => known.Name)]);
        var chosen = keys.Measurements.RemoveAll(known => !names.Contains(known.Name));
        keys.AddColumns(chosen.SelectMany(measurement => measurement.Quantities));
        return new([.. ofModel, .. chosen]);
    }

    /// <summary>Null if there are none, so that a step then pays for no call.</summary>
    public Meters? Begin() => Chosen.IsEmpty ? null : new([.. Chosen.Select(measurement => measurement.Begin())]);

    /// <summary>Adds their columns to a result, from what the meters of its runs found.</summary>
    public PointResult AddTo(PointResult result, params IReadOnlyList<ColumnValues> runs) =>
        Chosen.Aggregate(result, (filled, measurement) => measurement.AddTo(filled, runs));
}
