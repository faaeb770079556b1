namespace HmfCluster.Core.Physics;

/// <summary>The external field through a whole run: that of the start, and what a drive adds from t = 0 on.</summary>
internal readonly record struct WholeField(double Initial, Drive? Drive)
{
    /// <summary>Whether it never changes after t = 0.</summary>
    public bool IsSteady => Drive?.IsConstant != false;

    /// <summary>What a steady field jumps by at t = 0.</summary>
    public double Quench => Drive?.Amplitude ?? 0;

    /// <summary>The value that a steady field keeps, which may be negative.</summary>
    public double Last => Initial + Quench;

    /// <summary>The largest size that it has at any time.</summary>
    public double Largest =>
        Drive is { Range: var (lowest, highest) }
            ? Math.Max(-(Initial + lowest), Initial + highest)
            : Math.Abs(Initial);

    /// <summary>0 unless it is periodic.</summary>
    public double Frequency => Drive?.Frequency ?? 0;
}
