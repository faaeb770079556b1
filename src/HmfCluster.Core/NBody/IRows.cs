using HmfCluster.Core.Measurements;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>Turns a realisation's steps into the rows of its series.</summary>
internal interface IRows
{
    /// <summary>Is shown the run at t = 0, again if it restarts, and after each step.</summary>
    void See(RealisationState state, ParticleStepper stepper, Meters? meters);

    /// <summary>Is shown it in the middle of each step of the opening.</summary>
    void SeeHalfway(double time, ParticleStepper stepper, Meters? meters) { }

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
