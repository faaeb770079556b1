using MathNet.Numerics.RootFinding;

namespace HmfCluster.Core.Mathematics;

internal static class Roots
{
    /// <summary>A root of f, which changes sign between the bounds, to about 1e-13.</summary>
    public static double Between(Func<double, double> f, double low, double high)
    {
        // Brent gives up where rounding keeps |f| above its accuracy; its last iterate is then as close as a double
        // gets.
        _ = Brent.TryFindRoot(f, low, high, 1e-13, 200, out var root);
        return root;
    }

    /// <summary>
    /// The first root of f, which is positive at 0, among trials that grow by a ratio from <paramref name="start"/>.
    /// Null if none.
    /// </summary>
    public static double? First(Func<double, double> f, double start, double ratio, double end)
    {
        var low = 0.0;
        for (var high = start; low < end; high *= ratio)
        {
            if (f(high) <= 0)
                return Between(f, low, high);
            low = high;
        }

        return null;
    }
}
