using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.Moments;

/// <summary>The methods <c>lo</c> and <c>nlo</c>: orders 2 and 4, from the paper's starts, which know no family.</summary>
internal static class PaperTheory
{
    public static MethodKind Lo { get; } = new("lo", 1, MethodRole.Theory, keys => new LeadingOrder(keys));

    public static MethodKind Nlo { get; } = new("nlo", 1, MethodRole.Theory, keys => new NextToLeadingOrder(keys));

    private sealed class LeadingOrder(SettingReader keys) : MomentSolver(new(ReadDamping(keys, 0.1)))
    {
        private readonly double y = keys.Number("covariance", 0, -10, 10);

        protected override MomentStart StartAt(GridPoint point)
        {
            var (x, z) = (2 * (1 - point.M0), point.MeanSquareMomentum);
            return new(
                [(double)x, y, (double)z],
                (decimal)y * (decimal)y > x * z ? "impossible covariance: no distribution has <theta p>^2 above <theta^2><p^2>" : null);
        }
    }

    private sealed class NextToLeadingOrder(SettingReader keys) : MomentSolver(new(ReadDamping(keys, 0.11, 0.036)))
    {
        private readonly double b1 = keys.Number("kurtosis_theta", 1, 1, 100), b2 = keys.Number("kurtosis_p", 3, 1, 100);

        protected override MomentStart StartAt(GridPoint point) => (ClosedForms.NloSpread(point.M0, b1), (double)point.MeanSquareMomentum) switch
        {
            ({ } x, var z) => new(Hierarchy.Factorised(k => k == 2 ? x : b1 * x * x, n => n == 2 ? z : b2 * z * z)),
            _ => MomentStart.Refused(PointResult.Unsupported(Invariant($"kurtosis_theta = {b1} cannot give this m0; lo can start here"))),
        };
    }
}
