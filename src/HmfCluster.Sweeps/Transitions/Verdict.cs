using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>
/// Tells a bracket's kind from how m goes on beside it. If m vanishes as a power β somewhere in a bracket of width w,
/// and drops by d across it, then it changes by at least d · ((1 + k)^β − 1) over a further k · w. A continuous
/// transition has a β of 1/2 or more, and a jump has none. Every error counts against the verdict.
/// </summary>
/// <param name="Bracket">The one to judge.</param>
/// <param name="Below">The trusted points beyond its low end, from the nearest, up to the next suspect bracket.</param>
/// <param name="Above">The same beyond its high end.</param>
/// <param name="Spacing">That of the base grid there.</param>
internal sealed record Verdict(
    Bracket Bracket,
    ImmutableArray<Probe> Below,
    ImmutableArray<Probe> Above,
    decimal Spacing
)
{
    /// <summary>A drop must be so many times its error.</summary>
    public const double Clearance = 4;

    /// <summary>Within one phase, a smaller drop is not looked for.</summary>
    public const double LeastDrop = 0.02;

    /// <summary>The β of a tricritical point, the sharpest that is not a jump.</summary>
    private const double MostPowerOfJump = 0.25;

    /// <summary>
    /// Right beside the bracket the scatter counts for more, and only a smooth step must be ruled out.
    /// </summary>
    private const double MostPowerNearby = 1 / 3.0;

    /// <summary>A little under 1/2, as m levels off away from the transition.</summary>
    private const double LeastPowerOfContinuous = 0.4;

    /// <summary>A theory has no error, but its entropies cannot tell an m below about half of this from none.</summary>
    private const double LeastJump = 0.01;

    /// <summary>Where the bracket could not be made narrow, a larger drop may hide a jump.</summary>
    private const double MostDropUnseen = 0.05;

    // The distances at which the sides are read, in widths of the bracket.
    private const decimal Near = 0.9m;
    private const decimal Far = 2.9m;

    public TransitionKind Kind
    {
        get
        {
            if (!Bracket.Low.IsTrusted || !Bracket.High.IsTrusted)
                return TransitionKind.Unresolved;
            if (
                Bracket.Orders.Any(order =>
                    (order == Bracket.Leading || Bracket.Drop(order) > LeastDrop) && Jumps(order)
                )
            )
                return TransitionKind.Jump;
            return Shrinks(Bracket.Leading) && !Bracket.HidesPhase
                ? TransitionKind.Continuous
                : TransitionKind.Unresolved;
        }
    }

    private bool Jumps(int order)
    {
        var drop = Bracket.Drop(order);
        if (drop < Math.Max(LeastJump, Clearance * Bracket.Error))
            return false;

        var (upper, lower) = Sides(order);
        double? Share(Side side, decimal distance) =>
            side.ChangeAt(distance, order) is var (change, error, widths)
                ? (Math.Abs(change) + error / 2)
                    / Least(drop, widths, distance == Far ? MostPowerOfJump : MostPowerNearby)
                : null;

        // With no points beyond the lower end, m there can still fall by no more than it has left.
        var ofLower = Share(lower, Far) ?? lower.End.Order(order) / Least(drop, (double)Far, MostPowerOfJump);
        return Share(upper, Far) + ofLower < 1 && Share(upper, Near) + (Share(lower, Near) ?? 0) < 1;
    }

    private bool Shrinks(int order)
    {
        var drop = Bracket.Drop(order);
        var isNarrow = Bracket.Inside.IsEmpty && 16 * Bracket.Width <= Spacing;
        if (Bracket.Orders.Max(Bracket.Drop) > (isNarrow ? Refinement.Jump : MostDropUnseen))
            return false;

        var (upper, lower) = Sides(order);
        if (drop >= LeastJump && lower.End.Order(order) < LeastJump && upper.LevelsOffTooFast(order))
            return false;

        double Share(Side side, int sign, decimal distance) =>
            side.ChangeAt(distance, order) is var (change, error, widths)
                ? Math.Max(0, sign * change - error) / Least(drop, widths, LeastPowerOfContinuous)
                : 0;

        // A drop too small to be a jump may be the solver's own last step, so the wider course of m decides.
        decimal[] distances = drop < LeastJump ? [Far, 16 * Far, 256 * Far] : [Far];
        return distances.Any(distance => Share(upper, 1, distance) + Share(lower, -1, distance) > 1);
    }

    private static double Least(double drop, double widths, double power) => drop * (Math.Pow(1 + widths, power) - 1);

    /// <summary>The side on which the order parameter is larger, and the other.</summary>
    private (Side Upper, Side Lower) Sides(int order)
    {
        var below = new Side(Bracket.Low, Below, Bracket.Width);
        var above = new Side(Bracket.High, Above, Bracket.Width);
        return Bracket.Change(order) < 0 ? (below, above) : (above, below);
    }

    private sealed record Side(Probe End, ImmutableArray<Probe> Beyond, decimal Width)
    {
        /// <summary>
        /// Whether m rises with a smaller power than a continuous transition has, as beside a small jump. For a power
        /// β, m^(1/β) is a straight line, wherever in the bracket m vanishes.
        /// </summary>
        public bool LevelsOffTooFast(int order)
        {
            if (
                ChangeAt(Near, order) is not { } near
                || ChangeAt(Far, order) is not { } far
                || far.Widths == near.Widths
            )
                return false;

            var m = End.Order(order);
            static double Straightened(double value) => Math.Pow(Math.Max(0, value), 1 / LeastPowerOfContinuous);
            var nearSlope = (Straightened(m + near.Change - near.Error) - Straightened(m)) / near.Widths;
            var farSlope = (Straightened(m + far.Change + far.Error) - Straightened(m)) / far.Widths;
            return farSlope < nearSlope;
        }

        /// <summary>
        /// From the end to the first point that is at least so many widths away. Null if there is none.
        /// </summary>
        public (double Change, double Error, double Widths)? ChangeAt(decimal widths, int order) =>
            Beyond.FirstOrDefault(one => Math.Abs(one.X - End.X) >= widths * Width) is { } far
                ? (
                    far.Order(order) - End.Order(order),
                    double.Hypot(far.Error, End.Error),
                    (double)(Math.Abs(far.X - End.X) / Width)
                )
                : null;
    }
}
