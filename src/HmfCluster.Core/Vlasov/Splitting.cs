namespace HmfCluster.Core.Vlasov;

/// <summary>A symplectic step as kick, drift, kick, ..., kick, in fractions of the step. Adjacent steps share a kick.</summary>
internal sealed record Splitting(ImmutableArray<double> Kicks, ImmutableArray<double> Drifts)
{
    /// <summary>Second order, one force per step.</summary>
    public static Splitting Strang { get; } = new([0.5, 0.5], [1]);

    /// <summary>Fourth order, six forces per step: Blanes and Moan's Runge-Kutta-Nyström scheme SRKN₆ᵇ.</summary>
    public static Splitting BlanesMoan { get; } =
        Palindrome(0.0829844064174052, 0.396309801498368, -0.0390563049223486, 0.245298957184271, 0.604872665711080);

    private static Splitting Palindrome(double b1, double b2, double b3, double a1, double a2) =>
        new([b1, b2, b3, 1 - 2 * (b1 + b2 + b3), b3, b2, b1], [a1, a2, 0.5 - a1 - a2, 0.5 - a1 - a2, a2, a1]);
}
