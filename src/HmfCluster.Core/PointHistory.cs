using HmfCluster.Core.Tracing;

namespace HmfCluster.Core;

/// <summary>A point's result, with the magnetisation m(t) that led to it.</summary>
public sealed class PointHistory
{
    internal PointHistory(PointTrace trace)
    {
        Result = trace.Result;
        Times = trace.Series.IsEmpty ? [] : trace.Series[0].Values;
        Magnetisation = trace.Series.IsEmpty ? [] : trace.Series[1].Values;
        Theta = [.. (trace.Particles?.Theta ?? []).Select(angle => (double)angle)];
        P = [.. (trace.Particles?.P ?? []).Select(momentum => (double)momentum)];
    }

    /// <summary>Exactly what <see cref="Method.Solve"/> gives.</summary>
    public PointResult Result { get; }

    /// <summary>
    /// 0, 0.5, 1 and so on, to the end of the run, with more between them if m may swing too fast for those. For
    /// <c>n-body</c> they are ever further apart. Empty for a method without dynamics, or a point that was not run.
    /// </summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>
    /// m = ⟨cos θ⟩, with its sign, at each of <see cref="Times"/>. For <c>n-body</c>, the ensemble's mean of |m|.
    /// </summary>
    public ImmutableArray<double> Magnetisation { get; }

    /// <summary>The angles of the first realisation's particles at <c>t_max</c>. Only <c>n-body</c> has any.</summary>
    public ImmutableArray<double> Theta { get; }

    /// <summary>Their momenta.</summary>
    public ImmutableArray<double> P { get; }
}
