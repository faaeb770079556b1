using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>The methods <c>lo</c>, <c>nlo</c> and <c>moments</c>: one hierarchy, from different starts.</summary>
internal static class MomentMethods
{
    public const int MaxOrder = 12;

    private const double MaxKurtosis = 100;

    private const string WhyNoField =
        "the moment theory takes no field or drive: its wall at m = 0 rests on the symmetry "
        + "m -> -m, which a field breaks. Use pendula or vlasov";

    public static MethodKind Lo { get; } = new("lo", 2, MethodRole.Theory, LeadingOrder);

    public static MethodKind Nlo { get; } =
        new("nlo", 3, MethodRole.Theory, NextToLeadingOrder) { Corrections = [MomentRun.ColdKurtosis] };

    public static MethodKind AnyOrder { get; } =
        new("moments", 3, MethodRole.Theory, ChosenOrder) { Corrections = [MomentRun.ColdKurtosis] };

    private static MomentSolver NextToLeadingOrder(SettingReader keys)
    {
        var hierarchy = ReadHierarchy(keys, 4);
        var b1 = keys.Number(Key.Number("kurtosis_theta", 1, 1, MaxKurtosis));
        var b2 = keys.Number(Key.Number("kurtosis_p", 3, 1, MaxKurtosis));
        return new(ReadModel(keys), hierarchy, point => MomentStart.NextToLeading(point, b1, b2));
    }

    private static MomentSolver ChosenOrder(SettingReader keys)
    {
        var order = keys.Whole(Key.Whole("order", 8, 2, MaxOrder) with { MultipleOf = 2 });
        var family = FamilyKeys.ReadUntilted(keys);
        if (order == 2)
            return LeadingOrder(keys, family);

        var hierarchy = ReadHierarchy(keys, order);
        double? Kurtosis(string name)
        {
            var key = Key.Number(name, fallback: null, 1, MaxKurtosis);
            keys.Offer(key);
            return order == 4 ? keys.OptionalNumber(key) : null;
        }

        keys.Offer(Keys.Covariance);
        var b1 = Kurtosis("kurtosis_theta");
        var b2 = Kurtosis("kurtosis_p");
        return new(ReadModel(keys), hierarchy, point => MomentStart.FromFamily(point, family, order, b1, b2));
    }

    private static MomentSolver LeadingOrder(SettingReader keys) => LeadingOrder(keys, family: null);

    private static MomentSolver LeadingOrder(SettingReader keys, Family? family)
    {
        var hierarchy = ReadHierarchy(keys, 2);
        var covariance = keys.Number(Keys.Covariance with { OmitsDefault = false });
        return new(ReadModel(keys), hierarchy, point =>
            MomentStart.Leading(family?.Placed(point, Model.Standard) ?? point, covariance)
        );
    }

    private static Model ReadModel(SettingReader keys) => Model.ReadStandard(keys, WhyNoField);

    /// <summary>
    /// The matrices are built when first needed, as a sweep may hold thousands of methods that it never solves itself.
    /// </summary>
    private static Lazy<Hierarchy> ReadHierarchy(SettingReader keys, int order)
    {
        var damping = keys.Numbers(
            new("damping", KeyType.Numbers, new Setting.Numbers(DefaultDamping(order))) { Min = 0, Max = 100 }
        );
        return new(() => new Hierarchy(damping));
    }

    /// <summary>The paper's at its own orders. Higher orders are unstable with damping that weak.</summary>
    private static ImmutableArray<double> DefaultDamping(int order) =>
        order switch
        {
            2 => [0.1],
            4 => [0.11, 0.036],
            _ => [3, 1, .. Enumerable.Repeat(2.0, order / 2 - 2)],
        };
}
