namespace HmfCluster.Core.States;

/// <summary>A size of m with its error, and how much of it the noise of a finite sample could explain.</summary>
internal readonly record struct SizeOfM(double Value, double? Error = null, double Noise = 0)
{
    /// <summary>Whether it is above the threshold when moved by so many times its error.</summary>
    public bool IsAbove(double threshold, int errors) => Value + errors * (Error ?? 0) > double.Hypot(threshold, Noise);
}

/// <summary>How much of one harmonic a state has. A list of them has m, and then m₂ if the model follows it.</summary>
/// <param name="Lasting">What is left of it when its swings are averaged away.</param>
/// <param name="Size">The mean of its size.</param>
internal readonly record struct Order(SizeOfM Lasting, SizeOfM Size)
{
    /// <summary>At a continuous transition m is the root of a difference, so rounding alone leaves this much.</summary>
    private const double RoundingOfM = 1e-6;

    /// <summary>A theory's state is stationary. Results of release 1.1 have no m_abs, and so no state.</summary>
    public static ImmutableArray<Order> InTheory(PointResult result)
    {
        static Order Steady(double m) => new(new(m, Noise: RoundingOfM), new(m, Noise: RoundingOfM));

        if (result.Column(StateColumns.MAbs) is not { } m)
            return [];
        return result.Column(StateColumns.M2Net) is { } m2 ? [Steady(m), Steady(m2)] : [Steady(m)];
    }

    public static ImmutableArray<Order> InFlow(PointResult result)
    {
        SizeOfM Size(string column, string error) =>
            new(result.Column(column) ?? 0, result.Column(error) ?? result.Error);

        if (result.Column(StateColumns.MAbs) is null)
            return [];
        var m = new Order(new(result.MQss ?? 0, result.Error), Size(StateColumns.MAbs, StateColumns.MAbsError));
        if (result.Column(StateColumns.M2Net) is not { } m2)
            return [m];
        return [m, new(new(m2, result.Error), Size(StateColumns.M2Abs, StateColumns.M2AbsError))];
    }
}
