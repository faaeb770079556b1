using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Measurements;

/// <summary>What every driven run measures: the mean of m with its sign, and the work up to the window's end.</summary>
internal sealed class DriveMeter : IMeter
{
    public const string MMean = "m_mean";
    public const string Work = "work";

    /// <summary>In the series: the whole field, with the drive.</summary>
    public const string Field = "field";

    public static Measurement Kind { get; } =
        new("drive", [new(MMean, ErrorName: Quantity.MQss.ErrorName), new(Work)], _ => new DriveMeter());

    public double[] Sums { get; } = new double[2];

    public void See(Instant now)
    {
        Sums[0] += now.Weight * now.Run.Magnetisation.X;
        if (now.Weight > 0)
            Sums[1] = now.Run.Drive.Work;
    }

    public ColumnValues Columns() => ColumnValues.None.With(MMean, Sums[0]).With(Work, Sums[1]);

    public IEnumerable<Reading> Readings(IRunView run) =>
        [new(Field, run.Field) { MayJump = true }, new(Work, run.Drive.Work) { MayJump = true }];
}
