using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// The initial condition of one point, and the model that it moves in. It is a density in θ, and at each θ one shape in
/// p with a width and a mean: p = Width(θ) · p′ + Tilt · θ, where p′ follows <paramref name="P"/>.
/// </summary>
/// <param name="Model">The forces that the particles move in.</param>
/// <param name="M0">⟨cos θ⟩.</param>
/// <param name="MeanSquareP">⟨p²⟩.</param>
/// <param name="Theta">The density in θ.</param>
/// <param name="P">The density of p′.</param>
/// <param name="Width">Widest at θ = 0, with a mean square of 1. Null if it is 1 everywhere.</param>
/// <param name="Tilt">The slope of the mean of p.</param>
internal sealed record Start(
    Model Model,
    double M0,
    double MeanSquareP,
    Profile Theta,
    Profile P,
    Func<double, double>? Width = null,
    double Tilt = 0
)
{
    /// <summary>A start of thinner tails in θ than this counts as having none.</summary>
    private const double AlmostAll = 1 - 1e-6;

    private readonly double tiltedSquare = Tilt == 0 ? 0 : Tilt * Tilt * Theta.Moment(2);

    /// <summary>See <see cref="Angles.Remark"/>. Every result from this start carries it.</summary>
    public string? Remark { get; init; }

    /// <summary>⟨cos 2θ⟩, if the energy depends on it, and else 0.</summary>
    public double M2 { get; init; }

    /// <summary>
    /// How far a flow's m₂ is moved from <see cref="M2"/>. Like m, it must not start at 0, or rounding would decide
    /// when it grows.
    /// </summary>
    public double Seed =>
        Model.Coupling2 == 0 ? 0 : Math.CopySign(Math.Max(0, Family.SmallestM0 - Math.Abs(M2)), M2 + 1e-9);

    /// <summary>Whether θ and p are independent.</summary>
    public bool IsProduct => Width is null && Tilt == 0;

    public double MeanFourthP { get; } = FourthOf(Theta, P, Width, Tilt);

    /// <summary>
    /// The speed that nine tenths of the particles stay under, wherever they fall. It sets the time step.
    /// </summary>
    public double TypicalTopSpeed => Model.SpeedAfterFall(SpeedOf(P.Quantile(0.9), share: 0.9));

    /// <summary>Whether p follows a user's table, whose few fastest particles may make a line of m(t).</summary>
    public bool MayHaveBeams { get; init; }

    /// <summary>The speed of the fastest particles that can make a line. A smooth tail makes none.</summary>
    public double SpeedOfBeams =>
        MayHaveBeams
            ? Model.SpeedAfterFall(SpeedOf(P.Quantile(StepChoice.ShareBelowBeams), share: 0.9))
            : TypicalTopSpeed;

    /// <summary>The edge of a picture that holds all particles wherever they fall, or else resolves the core.</summary>
    public double FastestOfPicture =>
        Model.SpeedAfterFall(SpeedOf(Math.Min(P.Quantile(AlmostAll), 3 * P.Quantile(0.99))));

    /// <summary>The share of √⟨p²⟩ that p′ has. A start at rest counts as untilted.</summary>
    public double ShareOfShape => Tilt == 0 ? 1 : Math.Sqrt(Math.Max(0, 1 - tiltedSquare / MeanSquareP));

    public Band BandAt(double theta) => new(Width?.Invoke(theta) ?? 1, Tilt * theta);

    /// <summary>
    /// Turns θ and a draw from the shape in p, of mean square 1, into p over √⟨p²⟩. So a start at rest has one too.
    /// </summary>
    public UnitMomentum UnitMomentum() => new(Width, ShareOfShape, Tilt == 0 ? 0 : Tilt / Math.Sqrt(MeanSquareP));

    /// <summary>The highest |p| that goes with this |p′|, for this share of the angles.</summary>
    public double SpeedOf(double speedInShape, double share = AlmostAll) =>
        IsProduct ? speedInShape : BandAt(0).Width * speedInShape + Math.Abs(Tilt) * Theta.Quantile(share);

    /// <summary>The inverse of <see cref="SpeedOf"/>.</summary>
    public double SpeedInShape(double speed) => (speed - SpeedOf(0)) / BandAt(0).Width;

    /// <summary>The same start without the particles whose |p′| is above a limit.</summary>
    public Start CutAt(double speedInShape)
    {
        var kept = P.CutAt(speedInShape);
        return new(Model, M0, kept.Mean(p => p * p) + tiltedSquare, Theta, kept, Width, Tilt) { M2 = M2 };
    }

    private static double FourthOf(Profile theta, Profile p, Func<double, double>? width, double tilt)
    {
        var fourth = p.Mean(x => x * x * x * x);
        if (width is null && tilt == 0)
            return fourth;
        var square = p.Mean(x => x * x);
        return theta.Mean(angle => new Band(width?.Invoke(angle) ?? 1, tilt * angle).MeanFourth(square, fourth));
    }
}

/// <summary>The momenta of a start at one θ: p = Width · p′ + Mean.</summary>
internal readonly record struct Band(double Width, double Mean)
{
    public double MeanFourth(double squareOfShape, double fourthOfShape)
    {
        var width = Width * Width;
        var mean = Mean * Mean;
        return width * width * fourthOfShape + 6 * width * mean * squareOfShape + mean * mean;
    }

    /// <summary>The mass below p, less a half.</summary>
    public double MassBelow(Profile shape, double p) =>
        p == Mean ? 0 : Math.CopySign(shape.Mass(Math.Abs(p - Mean) / Width), p - Mean) / 2;

    /// <summary>The mass that is slower than this.</summary>
    public double MassWithin(Profile shape, double speed) =>
        Mean == 0 ? 2 * MassBelow(shape, speed) : MassBelow(shape, speed) - MassBelow(shape, -speed);
}

/// <summary>See <see cref="Start.UnitMomentum"/>.</summary>
internal readonly record struct UnitMomentum(Func<double, double>? Width, double ShareOfShape, double Slope)
{
    public double At(double theta, double draw) => ShareOfShape * (Width?.Invoke(theta) ?? 1) * draw + Slope * theta;
}
