using System.Numerics;
using HmfCluster.Core.Mathematics;

namespace HmfCluster.Core.Theories.Linear;

/// <summary>
/// The roots of 1 + strength · W(v), where the strength is K/2T. Mode k then has ω = k v √T. The roots come in pairs
/// v and −v̄, so only Re v ≥ 0 is searched.
/// </summary>
internal sealed class Dispersion(Response response, double strength)
{
    /// <summary>A root counts as growing from this height up. Each corner of a table can make a lower one.</summary>
    private const double Marginal = 1e-5;

    private const int MostHalvings = 40;

    /// <summary>Where the search for roots starts, beside the line just above the axis.</summary>
    private static readonly ImmutableArray<double> Heights = [-4.5, -3, -2, -1.2, -0.6, -0.2, 0.05, 0.2, 0.5, 1, 2];

    /// <summary>Beyond this, W is too small for a root.</summary>
    private readonly double far = 2 * Math.Sqrt(Math.Abs(strength)) + 1.5 * response.Marks[^1] + 3;

    /// <summary>
    /// Nyquist's test, which shares no error with the search: it counts turns about 0 along the axis.
    /// </summary>
    public bool IsUnstable => Winds(AlongAxis());

    /// <summary>
    /// The weakest coupling of this sign at which a shape is unstable, as a strength. Null if none is up to 1e4.
    /// </summary>
    public static double? Threshold(Response response, int sign)
    {
        bool IsUnstableAt(double size) => new Dispersion(response, sign * size).IsUnstable;
        var high = 0.01;
        while (!IsUnstableAt(high))
        {
            high *= 1.5;
            if (high > 1e4)
                return null;
        }

        var low = high / 1.5;
        while (high - low > 1e-6 * high)
        {
            var middle = (low + high) / 2;
            (low, high) = IsUnstableAt(middle) ? (low, middle) : (middle, high);
        }

        return sign * high;
    }

    /// <summary>The root with the largest imaginary part, if one is found; and what Nyquist's test says.</summary>
    public (Complex? Root, bool IsUnstable) Fastest()
    {
        var line = AlongAxis();
        var isUnstable = Winds(line);
        if (!isUnstable && !response.HasDampedRoots)
            return (UndampedRoot(), false);

        var across = Enumerable.Range(0, 25).Select(k => k * 0.2).ToList();
        var rows = Heights
            .Where(height => isUnstable == height > 0)
            .Select(height => across.ConvertAll(x => Sample(new(x, height))));
        Complex[] ofColdStart = [Complex.Sqrt(-strength) + new Complex(0, Marginal)];
        var starts = rows.Append(line).SelectMany(Dips).Concat(ofColdStart);
        var roots = starts.Select(Polished).OfType<Complex>().Where(root => root.Imaginary > Marginal == isUnstable);
        Complex? Counted(Complex root) => isUnstable ? root : new(root.Real, Math.Min(0, root.Imaginary));
        return (roots.Select(Counted).MaxBy(root => root?.Imaginary), isUnstable);
    }

    private static bool Winds(List<(Complex V, Complex D)> line) =>
        Math.Abs(line.Zip(line.Skip(1), (a, b) => (b.D / a.D).Phase).Sum()) > Math.PI / 2;

    /// <summary>The places at which the function is smaller than at both neighbours.</summary>
    private static IEnumerable<Complex> Dips(List<(Complex V, Complex D)> line) =>
        from k in Enumerable.Range(0, line.Count)
        let size = line[k].D.Magnitude
        where double.IsFinite(size)
        where !(k > 0 && line[k - 1].D.Magnitude < size) && !(k < line.Count - 1 && line[k + 1].D.Magnitude < size)
        select line[k].V;

    private (Complex V, Complex D) Sample(Complex v) => (v, 1 + strength * response.At(v));

    /// <summary>
    /// Samples just above the real axis, so close that the function turns little from one to the next.
    /// </summary>
    private List<(Complex V, Complex D)> AlongAxis()
    {
        var places = Enumerable.Range(0, 65).Select(k => k * far / 64).Union(response.Marks).Order();
        List<(Complex V, Complex D)> line = [];
        void Reach((Complex V, Complex D) next, int halvings)
        {
            if (line is [.., var last] && Math.Abs((next.D / last.D).Phase) > 0.5 && halvings < MostHalvings)
            {
                Reach(Sample((last.V + next.V) / 2), halvings + 1);
                Reach(next, halvings + 1);
                return;
            }

            line.Add(next);
        }

        foreach (var x in places)
            Reach(Sample(new(x, Marginal)), halvings: 0);
        return line;
    }

    /// <summary>Newton's method. Null if it leaves the function's range, or does not settle.</summary>
    private Complex? Polished(Complex v)
    {
        for (var turn = 0; turn < 60; turn++)
        {
            var value = Sample(v).D;
            var nudge = new Complex(0, 1e-8 * (1 + v.Magnitude));
            var step = value * nudge / (Sample(v + nudge).D - value);
            if (!Complex.IsFinite(step))
                return null;
            v -= step * Math.Min(1, 0.5 * (1 + v.Magnitude) / step.Magnitude);
            v = new(Math.Abs(v.Real), response.HasDampedRoots ? v.Imaginary : Math.Abs(v.Imaginary));
            if (step.Magnitude < 1e-9 * (1 + v.Magnitude))
                return value.Magnitude < 1e-5 ? new(v.Real < 1e-8 ? 0 : v.Real, v.Imaginary) : null;
        }

        return null;
    }

    /// <summary>
    /// A stable shape with an edge may ring for ever, at a speed that no particle has or inside a flat top.
    /// </summary>
    private Complex? UndampedRoot()
    {
        Complex At(double x) => Sample(new(x, 1e-13)).D;
        var edge = response.Marks[^1];
        (double From, double To)[] sides = [(edge * (1 + 1e-9), far), (0, edge * (1 - 1e-9))];
        var roots =
            from side in sides
            where At(side.From).Real * At(side.To).Real <= 0
            let x = Roots.Between(place => At(place).Real, side.From, side.To)
            where Math.Abs(At(x).Imaginary) < 1e-6 * (1 + 1 / Math.Abs(strength))
            select (Complex?)x;

        // On the threshold, the root is where both sides of the axis meet.
        return roots.FirstOrDefault() ?? (Math.Abs(At(0).Real) < Marginal ? 0 : null);
    }
}
