using HmfCluster.Core.Physics;

namespace HmfCluster.Core.States;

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

    public static string Word(this PointState kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Gives a result its state, in place of any that it has, and a note if that is undecided.</summary>
    /// <param name="result">As it was solved or stored, at any threshold.</param>
    /// <param name="model">Has the threshold. A field leaves no states to tell apart.</param>
    /// <param name="orders">With none, the result stays as it is.</param>
    public static PointResult WithState(this PointResult result, Model model, ImmutableArray<Order> orders)
    {
        if (!model.HasPhaseBoundary || orders.IsEmpty)
            return result;

        var state = StateWithin(0, orders, model.Threshold);
        var above = StateWithin(Reach, orders, model.Threshold);
        var rival = above != state ? above : StateWithin(-Reach, orders, model.Threshold);
        var earlierRival = (PointState?)result.Column(Rival);
        var judged = result.Setting(StateColumns.State, (int)state).Setting(Rival, rival == state ? null : (int)rival);

        // The remark goes last, wherever it stood, so that a note does not show what was stored.
        var plain = earlierRival is { } earlier ? judged.WithoutRemark(Undecided(earlier)) : judged;
        return rival == state ? plain : plain.Remark(Undecided(rival));
    }

    /// <summary>What comparisons take: |mean of m|. Results from before the state's columns have only m_qss.</summary>
    public static double? NetM(PointResult? result) => result?.Column(StateColumns.MNet) ?? result?.MQss;

    /// <summary>
    /// The paramagnetic phase counts as homogeneous. Null for a result without a value. One without a state had the
    /// default threshold.
    /// </summary>
    public static PointState? PhaseOf(PointResult? result)
    {
        if (result?.Column(StateColumns.State) is { } state)
            return PhaseOf(state);
        if (NetM(result) is not { } m)
            return null;
        return m > Model.DefaultThreshold ? PointState.Magnetised : PointState.Homogeneous;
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

    /// <summary>Magnetised if m lasts, else nematic if m₂ does, else oscillating if either is there.</summary>
    private static PointState StateWithin(int errors, ImmutableArray<Order> orders, double threshold)
    {
        if (orders[0].Lasting.IsAbove(threshold, errors))
            return PointState.Magnetised;
        if (orders is [_, var m2] && m2.Lasting.IsAbove(threshold, errors))
            return PointState.Nematic;
        return orders.Any(order => order.Size.IsAbove(threshold, errors))
            ? PointState.Oscillating
            : PointState.Homogeneous;
    }

    private static string Undecided(PointState rival) => $"the state is undecided: it may be {rival.Word()}";

    private static PointState PhaseOf(double code) =>
        (PointState)code == PointState.Oscillating ? PointState.Homogeneous : (PointState)code;
}
