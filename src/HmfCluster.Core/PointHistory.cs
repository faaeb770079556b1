namespace HmfCluster.Core;

/// <summary>A point's result, with the magnetisation m(t) that led to it.</summary>
public sealed class PointHistory
{
    internal PointHistory(PointResult result, ImmutableArray<double> times, ImmutableArray<double> magnetisation)
    {
        Result = result;
        Times = times;
        Magnetisation = magnetisation;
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
}
