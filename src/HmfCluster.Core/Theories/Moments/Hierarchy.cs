using MathNet.Numerics;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>
/// The equations of the moments I(k,n) = ⟨θᵏpⁿ⟩ with k + n even and at most the order; higher ones are dropped:
/// dI(k,n)/dt = k I(k−1,n+1) − γ(k+n) I(k,n) [n odd] − m · n Σⱼ (−1)ʲ/(2j+1)! I(k+2j+1,n−1), with m = Σⱼ (−1)ʲ/(2j)!
/// I(2j,0). That is dI/dt = Free · I + m Force · I and m = 1 + Cosine · I, with three sparse matrices.
/// </summary>
internal sealed class Hierarchy
{
    /// <summary>The damping has γ₂, γ₄, and so on, and so sets the order.</summary>
    public Hierarchy(ImmutableArray<double> damping)
    {
        Order = 2 * damping.Length;
        Powers = [.. PowersUpTo(Order)];
        Free = new([
            .. from i in Powers where i.K > 0 select new Term(Index(i.K, i.N), Index(i.K - 1, i.N + 1), i.K),
            .. from i in Powers
            where i.N % 2 == 1
            select new Term(Index(i.K, i.N), Index(i.K, i.N), -damping[(i.K + i.N) / 2 - 1]),
        ]);
        Force = new([
            .. from i in Powers
            where i.N > 0
            from j in Enumerable.Range(0, (Order - i.K - i.N) / 2 + 1)
            select new Term(Index(i.K, i.N), Index(i.K + 2 * j + 1, i.N - 1), -i.N * SeriesTerm(2 * j + 1)),
        ]);
        Cosine = new([
            .. from j in Enumerable.Range(1, Order / 2) select new Term(0, Index(2 * j, 0), SeriesTerm(2 * j)),
        ]);
    }

    public int Order { get; }

    /// <summary>The (k, n) of each entry of a state.</summary>
    public ImmutableArray<(int K, int N)> Powers { get; }

    public BlockMatrix Free { get; }

    public BlockMatrix Force { get; }

    public BlockMatrix Cosine { get; }

    public static IEnumerable<(int K, int N)> PowersUpTo(int order) =>
        from half in Enumerable.Range(1, order / 2)
        from n in Enumerable.Range(0, 2 * half + 1)
        select (2 * half - n, n);

    /// <summary>Where I(k,n) is in a state.</summary>
    public static int Index(int k, int n) => (k + n) * (k + n) / 4 - 1 + n;

    /// <summary>The coefficient of θ to this power in the series of the sine (odd) or the cosine (even).</summary>
    public static double SeriesTerm(int power) => (power / 2 % 2 == 0 ? 1 : -1) / SpecialFunctions.Factorial(power);
}
