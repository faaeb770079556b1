using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using MathNet.Numerics;

namespace HmfCluster.Core.Moments;

/// <summary>The method <c>moments</c>: any even order, from the family's own moments.</summary>
internal sealed class FamilyTheory(Hierarchy hierarchy, Family family) : MomentSolver(hierarchy)
{
    public const int MaxOrder = 12;

    public static MethodKind Kind { get; } = new("moments", 1, MethodRole.Theory, Configure);

    protected override MomentStart StartAt(GridPoint point)
    {
        if (family.At(point) is not { } start)
            return MomentStart.Refused(Family.OutOfReach);

        // Moments by half their power, at unit variance.
        var halves = Enumerable.Range(0, Hierarchy.Order / 2 + 1).ToArray();
        var spread = start.Theta.Moment(2);
        double[] theta = [.. halves.Select(j => spread == 0 ? 1 : start.Theta.Moment(2 * j) / Math.Pow(spread, j))];
        var unitP = Profile.OfMomentum(family.P, 1);
        double[] p = [.. halves.Select(j => unitP.Moment(2 * j) * Math.Pow((double)point.MeanSquareMomentum, j))];

        // The hierarchy knows the cosine only by its truncated series, so θ is stretched until that series gives m0.
        double[] series = [.. halves.Select(j => Hierarchy.SeriesTerm(2 * j) * theta[j])];
        double Excess(double variance) => Polynomial.Evaluate(variance, series) - (double)point.M0;
        return (spread == 0 ? 0 : Roots.First(Excess, spread / 2, 1.01, 4 * spread)) is { } x
            ? new(Hierarchy.Factorised(k => theta[k / 2] * Math.Pow(x, k / 2), n => p[n / 2]))
            : MomentStart.Refused(PointResult.Unsupported($"order {Hierarchy.Order} cannot give this m0 with this shape; lo can start here"));
    }

    private static FamilyTheory Configure(SettingReader keys)
    {
        var order = keys.Integer("order", 8, 2, MaxOrder, multipleOf: 2);
        return new(new(ReadDamping(keys, [.. Enumerable.Repeat(1.0, order / 2)])), Family.Read(keys));
    }
}
