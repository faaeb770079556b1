using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Physics;
using MathNet.Numerics;
using static System.FormattableString;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>The moments at t = 0, or the result that refuses the point.</summary>
internal sealed record MomentStart(ImmutableArray<double> Moments, string? Doubt = null, PointResult? Refusal = null)
{
    /// <summary>What a user should know about this start, if anything.</summary>
    public string? Remark { get; init; }

    /// <summary>Order 2 knows nothing of the shapes, and alone takes a covariance.</summary>
    public static MomentStart Leading(GridPoint point, double covariance)
    {
        var thetaSquared = 2 * (1 - point.M0);
        var pSquared = Model.Standard.MeanSquareP(point);
        var isImpossible = (decimal)covariance * (decimal)covariance > thetaSquared * pSquared;
        return new(
            [(double)thetaSquared, covariance, (double)pSquared],
            isImpossible ? "impossible covariance: no distribution has <theta p>^2 above <theta^2><p^2>" : null
        );
    }

    /// <summary>Order 4 knows the shapes by their kurtoses, b1 of θ and b2 of p.</summary>
    public static MomentStart NextToLeading(GridPoint point, double b1, double b2)
    {
        if (ClosedForms.NloSpread(point.M0, b1) is not { } thetaSquared)
            return OutOfReach(Invariant($"order 4 with a theta kurtosis of {b1:0.###}"));
        var pSquared = (double)Model.Standard.MeanSquareP(point);
        return Factorised([1, thetaSquared, b1 * thetaSquared * thetaSquared], [1, pSquared, b2 * pSquared * pSquared]);
    }

    /// <summary>The family's own moments. A kurtosis, if given, replaces the family's at order 4.</summary>
    public static MomentStart FromFamily(GridPoint point, Family family, int order, double? b1, double? b2)
    {
        point = family.Placed(point, Model.Standard);
        if (family.At(point, Model.Standard) is not { } start)
            return new([], Refusal: family.Refusal(point, Model.Standard));

        // At m0 = 1 the profile is a delta, but the shape still has its ratios of moments.
        var theta = StandardMoments(
            start.Theta.Scale > 0 ? start.Theta : Profile.ForMomentum(start.Theta.Shape, 1),
            order
        );
        var p = StandardMoments(Profile.ForMomentum(start.P.Shape, 1), order);
        if (order == 4)
            return NextToLeading(point, b1 ?? theta[2], b2 / Coupling(start, 0, 4) ?? p[2]).CoupledAs(start, order);

        // The hierarchy knows the cosine only by its truncated series, so θ is stretched until that series gives m0.
        double[] series = [.. theta.Select((moment, j) => Hierarchy.SeriesTerm(2 * j) * moment)];
        var spread = start.Theta.Moment(2);
        double Excess(double x) => Polynomial.Evaluate(x, series) - (double)point.M0;
        var fitted = spread == 0 ? 0 : Roots.First(Excess, start: spread / 2, ratio: 1.01, end: 4 * spread);
        if (fitted is not { } variance)
            return OutOfReach($"order {order} with this theta shape");
        return Factorised(Scaled(theta, variance), Scaled(p, (double)Model.Standard.MeanSquareP(point)))
            .CoupledAs(start, order);
    }

    /// <summary>I(k,n) of a start over that of a product, whose width in p is the same at every θ.</summary>
    private static double Coupling(Start start, int k, int n) =>
        start.Width is { } width && n > 0 && n % 2 == 0
            ? start.Theta.Mean(theta => Math.Pow(theta, k) * Math.Pow(width(theta), n)) / start.Theta.Moment(k)
            : 1;

    private MomentStart CoupledAs(Start start, int order) =>
        this with
        {
            Moments = [.. Moments.Zip(Hierarchy.PowersUpTo(order), (moment, i) => moment * Coupling(start, i.K, i.N))],
            Remark = start.Remark,
        };

    /// <summary>⟨x⁰⟩, ⟨x²⟩, ⟨x⁴⟩ and so on, at unit variance.</summary>
    private static double[] StandardMoments(Profile profile, int order) =>
        Scaled([.. Enumerable.Range(0, order / 2 + 1).Select(j => profile.Moment(2 * j))], 1 / profile.Moment(2));

    private static double[] Scaled(double[] moments, double variance) =>
        [.. moments.Select((moment, j) => moment * Math.Pow(variance, j))];

    private static MomentStart Factorised(double[] theta, double[] p) =>
        new([
            .. Hierarchy.PowersUpTo(2 * theta.Length - 2).Select(i => i.N % 2 == 1 ? 0 : theta[i.K / 2] * p[i.N / 2]),
        ]);

    private static MomentStart OutOfReach(string what) =>
        new([], Refusal: PointResult.Unsupported($"{what} cannot give this m0; lo can start here"));
}
