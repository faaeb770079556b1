using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Measurements;

/// <summary>All the meters of one run.</summary>
internal sealed class Meters(ImmutableArray<IMeter> all) : IWatcher<IRunView>
{
    /// <summary>What they add to a save.</summary>
    public long Bytes => all.Sum(meter => sizeof(double) * meter.Sums.LongLength + meter.FurtherBytes);

    public void See(in Instant now, IRunView run)
    {
        foreach (var meter in all)
            meter.See(now, run);
    }

    public ColumnValues Columns() => all.Aggregate(ColumnValues.None, (found, meter) => found.With(meter.Columns()));

    public IEnumerable<Reading> Readings(IRunView run) => all.SelectMany(meter => meter.Readings(run));

    /// <summary>Hands out their bytes, to be saved or to be filled from a save.</summary>
    public void WithBytes(IRunView run, Action<Span<byte>> use)
    {
        foreach (var meter in all)
        {
            use(MemoryMarshal.AsBytes(meter.Sums.AsSpan()));
            meter.WithFurtherBytes(run, use);
        }
    }
}
