using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.LyndenBell;

/// <summary>
/// The method <c>lynden-bell</c>: the most mixed state of a waterbag. Each trial value of m gives a force, and a Fermi
/// gas in that force. The gas's entropy has the slope β(⟨cos θ⟩ − m), so its maxima are the stable self-consistent
/// states, and the highest is the answer.
/// </summary>
internal sealed class LyndenBellSolver(Model model) : ISolver
{
    /// <summary>
    /// A start that is a delta has an infinite level. At this one the gas is a Boltzmann gas to 1e-7.
    /// </summary>
    private const double HighestLevel = 1e9;

    private static readonly Shape Waterbag = new Shape.Uniform();

    /// <summary>The trial values of m, closer where a continuous transition starts.</summary>
    private static readonly ImmutableArray<double> Trials =
    [
        1e-3,
        0.01,
        .. Enumerable.Range(1, 40).Select(i => i / 40.0),
    ];

    public static MethodKind Kind { get; } = new("lynden-bell", 1, MethodRole.Theory, keys =>
        {
            keys.Record("family", keys.Choice("family", ["waterbag"]) ?? "waterbag");
            return new LyndenBellSolver(Model.Read(keys));
        });

    public Model Model => model;

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        var gases = new TrialGases(model, LevelOf(point), (double)point.Energy);
        var homogeneous = (M: 0.0, gases.At(0).Entropy);
        var magnetised = SelfConsistentMagnetisations(gases).Select(m => (M: m, gases.At(m).Entropy)).ToList();

        // A field or a negative energy forces a magnetised state, even one so degenerate that it has no entropy.
        var mustBeMagnetised = (point.Energy < 0 || !model.HasPhases) && magnetised.Count > 0;
        var states = mustBeMagnetised ? magnetised : magnetised.Prepend(homogeneous);
        var best = states.MaxBy(state => state.Entropy);
        return PointResult
            .Of(best.M)
            .Doubt(gases.AllConverged ? null : "not converged: a state could not be solved for");
    }

    /// <summary>The height f₀ of the waterbag in phase space.</summary>
    private double LevelOf(GridPoint point)
    {
        var halfWidth = point.M0 == 0 ? Math.PI : Profile.OfAngle(Waterbag, (double)point.M0)?.Scale ?? Math.PI;
        var halfHeight = Math.Sqrt(3 * (double)model.MeanSquareP(point));
        return Math.Min(HighestLevel, 1 / (4 * halfWidth * halfHeight));
    }

    /// <summary>
    /// Where ⟨cos θ⟩ − m falls through zero. If no state has so little energy, the ground state's ⟨cos θ⟩ − m still
    /// points to where one does.
    /// </summary>
    private IEnumerable<double> SelfConsistentMagnetisations(TrialGases gases)
    {
        double Excess(double m) => gases.At(m).M - m;

        // A weak field's response lies below the first trial.
        var trials = model.HasPhases ? Trials : Trials.Insert(0, 0);
        var excessAtLow = Excess(trials[0]);
        foreach (var (low, high) in trials.Zip(trials.Skip(1)))
        {
            var excessAtHigh = Excess(high);
            if (excessAtLow > 0 && excessAtHigh <= 0)
                yield return Roots.Between(Excess, low, high);
            excessAtLow = excessAtHigh;
        }
    }
}
