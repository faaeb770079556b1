using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Measurements;

/// <summary>Something that a run may be asked to measure beside m. It watches the run, and never changes it.</summary>
/// <param name="Name">As the key <c>measure</c> lists it.</param>
/// <param name="Quantities">Its columns, which come after all others.</param>
/// <param name="Begin">Gives the meter of one run.</param>
internal sealed record Measurement(string Name, ImmutableArray<Quantity> Quantities, Func<IMeter> Begin)
{
    /// <summary>Adds its columns to a result: their means over its runs, which are solvers or realisations.</summary>
    public PointResult AddTo(PointResult result, IReadOnlyList<ColumnValues> runs)
    {
        var means = ColumnValues.MeanOf(runs);
        return Quantities
            .SelectMany(quantity => quantity.Columns)
            .Aggregate(result, (filled, column) => filled.With(column.Name, means[column.Name]));
    }
}

/// <summary>One measurement of one run.</summary>
internal interface IMeter
{
    /// <summary>All that it has worked out so far. A save holds these numbers.</summary>
    double[] Sums { get; }

    /// <summary>Is shown the run at t = 0, and after each step.</summary>
    void See(Instant now);

    /// <summary>Its columns, once the window is over.</summary>
    ColumnValues Columns();

    /// <summary>What it adds to a row of the series.</summary>
    IEnumerable<Reading> Readings(IRunView run) => [];
}

/// <summary>A run at the end of a step.</summary>
/// <param name="Time">Since the start.</param>
/// <param name="Weight">Its share in a mean over the window. 0 outside that.</param>
/// <param name="Run">Valid only during the call.</param>
internal readonly record struct Instant(double Time, double Weight, IRunView Run);

/// <summary>What a meter can see of a flow, or of particles.</summary>
internal interface IRunView
{
    Magnetisation Magnetisation { get; }

    /// <summary>⟨cos 2θ⟩ and ⟨sin 2θ⟩. Only a model that follows m₂ measures them at every step.</summary>
    Magnetisation Magnetisation2 { get; }

    /// <summary>With what the drive adds now.</summary>
    double Field { get; }

    /// <summary>All zero if there is no drive.</summary>
    Driver Drive { get; }

    /// <summary>The mean of a function of θ and p. It costs far more than a step.</summary>
    double Mean(Func<double, double, double> of);
}
