using HmfCluster.Core.Physics;

namespace HmfCluster.Core.States;

/// <summary>The codes of the column <c>state</c>. Checkpoints hold them, so they never change.</summary>
internal enum StateKind
{
    Homogeneous = 0,
    Oscillating = 1,
    Magnetised = 2,
    Nematic = 3,
}

/// <summary>A size of m with its error, and how much of it the noise of a finite sample could explain.</summary>
internal readonly record struct SizeOfM(double Value, double? Error = null, double Noise = 0)
{
    /// <summary>Whether it is above the threshold when moved by so many times its error.</summary>
    public bool IsAbove(double threshold, int errors) => Value + errors * (Error ?? 0) > double.Hypot(threshold, Noise);
}

/// <summary>How much of one harmonic a state has.</summary>
/// <param name="Lasting">What is left of it when its swings are averaged away.</param>
/// <param name="Size">The mean of its size.</param>
internal readonly record struct Order(SizeOfM Lasting, SizeOfM Size);

/// <summary>
/// The one rule that tells the states apart, in a model that has them. The phases are magnetised, nematic, and
/// paramagnetic for both other states.
/// </summary>
internal static class Phases
{
    /// <summary>A state is undecided if so many times the errors would give another.</summary>
    private const int Reach = 2;

    /// <summary>The code of the state that the errors allow too. It is stored, but is no column of any table.</summary>
    private const string Rival = "rival_state";

    public static string Word(this StateKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>
    /// Adds the state: magnetised if m lasts, else nematic if m₂ does, else oscillating if either is there.
    /// </summary>
    /// <param name="result">Gets the state, and a note if that is undecided.</param>
    /// <param name="model">Has the threshold. A field leaves no states to tell apart.</param>
    /// <param name="m">The first harmonic.</param>
    /// <param name="m2">The second, if the model follows it.</param>
    public static PointResult WithState(this PointResult result, Model model, Order m, Order? m2 = null)
    {
        if (!model.HasPhaseBoundary || result.MQss is null)
            return result;

        StateKind Within(int errors)
        {
            bool IsThere(SizeOfM? size) => size?.IsAbove(model.Threshold, errors) == true;
            if (IsThere(m.Lasting))
                return StateKind.Magnetised;
            if (IsThere(m2?.Lasting))
                return StateKind.Nematic;
            return IsThere(m.Size) || IsThere(m2?.Size) ? StateKind.Oscillating : StateKind.Homogeneous;
        }

        var state = Within(0);
        var rival = Within(Reach) != state ? Within(Reach) : Within(-Reach);
        result = result.With(StateColumns.State, (int)state);
        return rival == state
            ? result
            : result.With(Rival, (int)rival).Remark($"the state is undecided: it may be {rival.Word()}");
    }

    /// <summary>What comparisons take: |mean of m|. Results from before the state's columns have only m_qss.</summary>
    public static double? NetM(PointResult? result) => result?.Column(StateColumns.MNet) ?? result?.MQss;

    /// <summary>
    /// The paramagnetic phase counts as homogeneous. Null for a result without a value. One without a state had the
    /// default threshold.
    /// </summary>
    public static StateKind? PhaseOf(PointResult? result)
    {
        if (result?.Column(StateColumns.State) is { } state)
            return PhaseOf(state);
        if (NetM(result) is not { } m)
            return null;
        return m > Model.DefaultThreshold ? StateKind.Magnetised : StateKind.Homogeneous;
    }

    /// <summary>Whether the errors allow another phase too.</summary>
    public static bool IsUndecided(PointResult? result)
    {
        if (result?.Column(StateColumns.State) is { } state)
            return result.Column(Rival) is { } rival && PhaseOf(rival) != PhaseOf(state);
        return result is { MQss: { } m } && Math.Abs(m - Model.DefaultThreshold) <= Reach * result.Error;
    }

    /// <summary>Whether they allow another state, of any phase.</summary>
    public static bool IsStateUndecided(PointResult? result) => result?.Column(Rival) is not null;

    private static StateKind PhaseOf(double code) =>
        (StateKind)code == StateKind.Oscillating ? StateKind.Homogeneous : (StateKind)code;
}
