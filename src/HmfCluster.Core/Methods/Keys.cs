using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Methods;

/// <summary>The keys that several methods take. A method's own are beside its solver.</summary>
internal static class Keys
{
    public static Key Field { get; } = Neutral(Model.FieldKey, 0, min: 0, max: 10);

    public static Key Coupling { get; } = Neutral(Model.CouplingKey, 1, min: -10, max: 10);

    public static Key Coupling2 { get; } = Neutral(Model.Coupling2Key, 0, min: -10, max: 10);

    public static Key Drive { get; } = Neutral(Physics.Drive.Key, 0, min: -10, max: 10);

    public static Key DriveShape { get; } =
        new(Physics.Drive.ShapeKey, KeyType.Table, new Setting.Table([(0, 1)])) { OmitsDefault = true };

    /// <summary>The steps follow the drive, so a faster one would only make a run slow.</summary>
    public static Key DriveFrequency { get; } = Neutral(Physics.Drive.FrequencyKey, 0, min: 0, max: 100);

    public static Key Covariance { get; } = Neutral(FamilyKeys.Covariance, 0, min: -10, max: 10);

    /// <summary>A theory's m is exactly 0 in the paramagnetic phase, so its threshold may be 0 too.</summary>
    public static Key Threshold { get; } = Neutral(Model.ThresholdKey, Model.DefaultThreshold, min: 0, max: 1);

    /// <summary>It changes the run only where that keeps a series.</summary>
    public static Key SeriesEvery { get; } = Neutral(MeasurementSet.SpacingKey, Series.Interval, min: 1e-3, max: 1e10);

    public static Key Dt { get; } = Key.Number("dt", fallback: null, StepChoice.LowestKey, StepChoice.HighestKey);

    public static Key TMax { get; } = Key.Number("t_max", 300, min: 0.01, max: 1e5);

    /// <summary>Its default is five sixths of t_max.</summary>
    public static Key AverageFrom { get; } = Key.Number("average_from", 250, min: 0, max: 1e5);

    /// <summary>The names of all keys that only read a run.</summary>
    public static ImmutableArray<string> OnlyReading { get; } = [Threshold.Name, SeriesEvery.Name];

    /// <summary>A number whose default changes nothing.</summary>
    private static Key Neutral(string name, double fallback, double min, double max) =>
        Key.Number(name, fallback, min, max) with
        {
            OmitsDefault = true,
        };
}
