using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Theories.LyndenBell;

/// <summary>
/// The method <c>lynden-bell</c>: the most mixed state of a waterbag. Each trial value of m gives a force, and a Fermi
/// gas in that force. The gas's entropy has the slope β(⟨cos θ⟩ − m), so its maxima are the stable self-consistent
/// states, and the highest is the answer.
/// </summary>
internal sealed class LyndenBellSolver(Model beforeQuench) : ISolver
{
    /// <summary>
    /// A start that is a delta has an infinite peak. At this one even the coldest gas is a Boltzmann gas.
    /// </summary>
    private const double HighestPeak = 1e16;

    private static readonly Shape Waterbag = new Shape.Uniform();

    /// <summary>The trial values of m, closer where a continuous transition starts.</summary>
    private static readonly ImmutableArray<double> Trials =
    [
        1e-3,
        0.01,
        .. Enumerable.Range(1, 40).Select(i => i / 40.0),
    ];

    /// <summary>Only a start whose peak was capped has no α.</summary>
    private static readonly Correction PeakOfDelta = new(
        new(1, 3),
        "the kurtosis of the coldest starts at rest or at m0 = 1 was wrong"
    )
    {
        Mend = (_, result) => result.Column("alpha") is null ? null : result,
    };

    public static MethodKind Kind { get; } =
        new("lynden-bell", 3, MethodRole.Theory, Configure)
        {
            Parameters = [new("beta"), new("alpha")],
            Corrections = [PeakOfDelta],
        };

    // The theory knows the start only by its height and its energy, so a reversed field only reverses m.
    private readonly Model model = beforeQuench.Quenched.Upright;
    private readonly int direction = beforeQuench.Quenched.Direction;

    public Model Model => beforeQuench;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => MostMixed(point).Result;

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        var (result, gas, state) = MostMixed(point);
        var occupation = gas.Occupation(state);
        var bins = PlaneBins.Finest(Math.Sqrt(2 * gas.Top(state)));
        return PointTrace.Only(result) with
        {
            State = PhasePlane.Stationary(bins, new(direction * gas.Force), e => occupation(e + gas.Force)),
        };
    }

    private static LyndenBellSolver Configure(SettingReader keys)
    {
        keys.Choice(Key.Choice("family", "waterbag"));
        return new(Model.ReadWithField(keys));
    }

    private (PointResult Result, FermiGas Gas, GasState State) MostMixed(GridPoint point)
    {
        point = beforeQuench.AfterQuench(point);
        var peak = PeakOf(point);
        var gases = new TrialGases(model, peak, (double)point.Energy);
        var homogeneous = (M: 0.0, State: gases.At(0));
        var magnetised = SelfConsistentMagnetisations(gases).Select(m => (M: m, State: gases.At(m))).ToList();

        // A field or a negative energy forces a magnetised state, even one so degenerate that it has no entropy.
        var mustBeMagnetised = model.ForcesMagnetisation(point) && magnetised.Count > 0;
        var (best, state) = (mustBeMagnetised ? magnetised : magnetised.Prepend(homogeneous)).MaxBy(one =>
            one.State.Entropy
        );
        var gas = new FermiGas(peak, model.Force(best));
        var (m2, meanFourthP) = gas.HigherMoments(state);

        // The gas counts e from the bottom of the well, and the column from cos θ = 0. An infinite peak has no α.
        var alpha = peak < HighestPeak ? state.Alpha - state.Beta * gas.Force : double.NaN;
        var result = PointResult
            .Ok(best)
            .Doubt(gases.AllConverged ? null : "not converged: a state could not be solved for")
            .Predicting(model, model.MeanSquareP((double)point.Energy, best), m2, meanFourthP)
            .With("beta", state.Beta)
            .With("alpha", alpha);
        return (beforeQuench.WithQuench(result, direction * best, (double)point.M0), gas, state);
    }

    /// <summary>The height f₀ of the waterbag in phase space.</summary>
    private double PeakOf(GridPoint point)
    {
        var halfWidth = point.M0 == 0 ? Math.PI : Profile.ForAngle(Waterbag, (double)point.M0)?.Scale ?? Math.PI;
        var halfHeight = Math.Sqrt(3 * (double)beforeQuench.Quenched.MeanSquareP(point));
        return Math.Min(HighestPeak, 1 / (4 * halfWidth * halfHeight));
    }

    /// <summary>
    /// Where ⟨cos θ⟩ − m falls through zero. If no state has so little energy, the ground state's ⟨cos θ⟩ − m still
    /// points to where one does.
    /// </summary>
    private IEnumerable<double> SelfConsistentMagnetisations(TrialGases gases)
    {
        double Excess(double m) => gases.At(m).M - m;

        // A weak field's response lies below the first trial.
        var trials = model.IsIsotropic ? Trials : Trials.Insert(0, 0);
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
