using HmfCluster.Core.Mathematics;

namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// A shape stretched by <paramref name="Scale"/> and cut off at ±<paramref name="Limit"/>. Scale 0 is a delta.
/// </summary>
internal sealed record Profile(Shape Shape, double Scale, double Limit)
{
    private readonly double kept = Shape.Mass(Limit / Scale);

    /// <summary>Whether it is a table that may have humps, so that stretching it further may not lower m.</summary>
    public bool IsUsersTable { get; init; }

    /// <summary>The narrowest profile on [−π, π] with ⟨cos θ⟩ = m0. Null if the shape has none.</summary>
    /// <param name="shape">At unit scale.</param>
    /// <param name="m0">From 0 to 1.</param>
    /// <param name="wideEnough">A scale just past the first that gives m0. Needed if a second one may follow.</param>
    public static Profile? ForAngle(Shape shape, double m0, double? wideEnough = null)
    {
        if (m0 == 1)
            return new(shape, 0, Math.PI);

        // cos θ ≥ 1 − θ²/2, so no root lies below this scale. The sine keeps 1 − m0 accurate when it is tiny.
        var narrowest = Math.Sqrt(2 * (1 - m0) / shape.Mean(x => x * x));
        double Excess(double stretch) => 1 - 2 * Angle(stretch).Mean(theta => Square(Math.Sin(theta / 2))) / (1 - m0);
        Profile Angle(double stretch) => new(shape, stretch * narrowest, Math.PI);
        var found = wideEnough is { } scale
            ? Roots.Between(Excess, 0, scale / narrowest)
            : Roots.First(Excess, start: 1.1, ratio: 1.3, end: 1e7);
        return found is { } root && Math.Abs(Excess(root)) < 1e-9 ? Angle(root) : null;
    }

    public static Profile ForMomentum(Shape shape, double meanSquare) =>
        new(shape, Math.Sqrt(meanSquare / shape.Mean(x => x * x)), double.PositiveInfinity);

    public Profile Stretched(double factor) => new(Shape, Scale * factor, Limit);

    public Profile CutAt(double limit) => new(Shape, Scale, Math.Min(Limit, limit));

    /// <summary>The probability that |x| is below <paramref name="x"/>.</summary>
    public double Mass(double x) => x <= 0 ? 0 : Shape.Mass(Math.Min(x, Limit) / Scale) / kept;

    public double Quantile(double mass) => Scale * Shape.Quantile(mass * kept);

    /// <summary>The quantiles at (i + ½) / <paramref name="count"/>, from i = <paramref name="first"/> on.</summary>
    public void MidpointQuantiles(int first, int count, Span<double> quantiles)
    {
        Shape.MidpointQuantiles(first, kept / count, quantiles);
        foreach (ref var quantile in quantiles)
            quantile *= Scale;
    }

    /// <summary>The mean of an even function.</summary>
    public double Mean(Func<double, double> g) => Shape.Mean(x => g(Scale * x), Limit / Scale);

    public double Moment(int power) => Mean(x => Math.Pow(x, power));

    private static double Square(double x) => x * x;
}
