using HmfCluster.Core.Dynamics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>Turns a realisation's steps into the rows of its series.</summary>
internal interface IRows : IWatcher<ParticleStepper>
{
    /// <summary>Once the run has passed the last row.</summary>
    ImmutableArray<Column> Finish();

    /// <summary>One row. The first is |m|.</summary>
    static Reading[] Readings(Observation seen, IEnumerable<Reading> measured) =>
        [
            new("m", seen.M.Size),
            new(Column.M2, seen.M2),
            new(StateColumns.Temperature, seen.MeanSquareP),
            new(StateColumns.Kurtosis, seen.Kurtosis),
            new(Column.Mx, seen.M.X),
            new(Column.My, seen.M.Y),
            .. measured,
        ];
}
