using HmfCluster.Core.InitialConditions;
using static System.FormattableString;

namespace HmfCluster.Core.Dynamics;

/// <summary>The time steps that suit a start.</summary>
/// <param name="Shortest">
/// Its error is already below rounding. The kicks of a far shorter step would round to nothing, and lose the force.
/// </param>
/// <param name="Longest">What a step can follow of the faster particles.</param>
internal sealed record StepLimits(double Shortest, double Longest)
{
    /// <summary>The range of the key <c>dt</c>.</summary>
    public const double LowestKey = 1e-5;
    public const double HighestKey = 2;

    // How many radians a fast particle turns in a force-gradient step.
    private const double LeastTurn = 0.05;
    private const double MostTurn = 1.7;

    /// <summary>Strang's step is of second order, so it must be shorter to be as good.</summary>
    public static StepLimits Of(Start start, Splitting splitting = Splitting.ForceGradient) =>
        splitting == Splitting.Strang
            ? new(LeastTurn / 10 / start.TypicalTopSpeed, MostTurn / 3 / start.TypicalTopSpeed)
            : new(LeastTurn / start.TypicalTopSpeed, MostTurn / start.TypicalTopSpeed);

    /// <summary>What a user who gave this dt should know, if anything.</summary>
    public string? RemarkOn(double? dt) =>
        dt < Shortest ? Invariant($"dt was raised to {Shortest:G2}, as a shorter step only adds rounding") : null;
}
