using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>The words and symbols that several figures share.</summary>
internal static class Captions
{
    public const string M0 = "$m_0$";
    public const string Energy = "$ε$";
    public const string MQss = "$|m_{QSS}|$";
    public const string Difference = "$|Δm_{net}|$";

    private static readonly ImmutableArray<string> ShownNumbers =
    [
        .. Model.Keys,
        NBodySettings.ParticlesKey,
        FamilyKeys.Covariance,
    ];

    /// <summary>The map's name, and what the name does not already say of its method and start.</summary>
    public static string Describe(MapStack map)
    {
        var words = About(map.Map.Method.Name, map.SharedSettings).Where(word => word != map.Name).ToList();
        var name = Markup.Plain(map.Name);
        return words.Count > 0 ? $"{name} ({string.Join(", ", words)})" : name;
    }

    public static string Describe(string method, IEnumerable<(string Key, Setting Value)> settings, GridPoint point) =>
        $"{string.Join(", ", About(method, settings))}:  {Describe(point)}";

    public static string Describe(GridPoint point) => Join(OfM0(Short(point.M0)), OfEnergy(Short(point.Energy)));

    public static string ForSlice(Map slice, string? except = null) => Join(OfKeys(slice, except));

    /// <summary>The slice's value of each varied key.</summary>
    public static IEnumerable<string> OfKeys(Map slice, params string?[] except) =>
        from key in slice.Variation.Keys
        where !except.Contains(key.Name)
        from one in slice.ValueOf(key.Name).With(key.Name)
        let label = key.ShortLabelOf(one.Value)
        select $"{OfKey(one.Key)} = {(one.Value.Number is null ? Markup.Plain(label) : Signed(label))}";

    /// <summary>A key as an axis. Those that follow it are named too, so that none is taken for constant.</summary>
    public static string OfAxis(VariedKey key)
    {
        var followers = key.Values[0].Followers.Select(one => OfKey(one.Key)).ToList();
        return followers.Count == 0 ? OfKey(key.Name) : $"{OfKey(key.Name)} (with {string.Join(", ", followers)})";
    }

    public static string ForColumn(string name) =>
        name switch
        {
            "m_qss" => MQss,
            "m" => "$m$",
            "m2" => "$m_2$",
            "m_std" => "standard deviation of $m$",
            StateColumns.MNet => "$m_{net}$",
            StateColumns.MAbs => "$m_{abs}$",
            StateColumns.MAbsError => "error of $m_{abs}$",
            StateColumns.M2Net => "$m_{2,net}$",
            StateColumns.M2AbsError => "error of $m_{2,abs}$",
            StateColumns.M2Abs => "$m_{2,abs}$",
            "growth_rate_2" => "growth rate of $m_2$",
            "frequency_2" => "frequency of $m_2$",
            "m_mean" => "$m_{mean}$",
            "lyapunov" => "Lyapunov exponent $λ$",
            "beta" => "$β$",
            "alpha" => "$α$",
            _ => name.Replace('_', ' '),
        };

    public static string Describe(PowerLaw law)
    {
        return $"fit, with the exponent {Scale.Number(law.Exponent, "F2")} ± {Scale.Number(law.ExponentError, "F2")}";
    }

    public static string OfKey(string key) =>
        key switch
        {
            NBodySettings.ParticlesKey => "$N$",
            Model.CouplingKey => "$K_1$",
            Model.Coupling2Key => "$K_2$",
            FamilyKeys.Covariance => "$y_0$",
            "t_max" => "$t_{max}$",
            _ => key,
        };

    public static string OfM0(decimal m0) => $"{M0} = {GridPoint.Format(m0)}";

    public static string OfEnergy(decimal energy) => $"{Energy} = {Signed(GridPoint.Format(energy))}";

    /// <summary>A setting's value, to four digits unless it is whole.</summary>
    public static string ForNumber(double value) => Signed(MethodDefinition.Literal(Shortened(value)));

    /// <summary>Says so if a figure shows only some of what there is.</summary>
    public static string Share(int shown, int all) => shown < all ? $"{shown} of {all} shown" : "";

    /// <summary>Leaves out the pieces that are empty.</summary>
    public static string Join(params IEnumerable<string> pieces) =>
        string.Join(",  ", pieces.Where(piece => piece.Length > 0));

    /// <summary>A measured coordinate has more digits than a title has room for.</summary>
    private static decimal Short(decimal coordinate) =>
        GridPoint.Decimals(coordinate) < 8 ? coordinate : (decimal)Digits.Round((double)coordinate, 5);

    private static string Signed(string number) => number.Replace('-', '−').Replace('E', 'e');

    private static IEnumerable<string> About(string method, IEnumerable<(string Key, Setting Value)> settings) =>
        settings.Select(About).OfType<string>().Prepend(method);

    /// <summary>Null for a setting that a title need not show.</summary>
    private static string? About((string Key, Setting Value) setting) =>
        setting switch
        {
            ("family", Setting.Text family) => family.Value,
            ("theta_shape", Setting.Text shape) => $"{shape.Value} in $θ$",
            ("p_shape", Setting.Text shape) => $"{shape.Value} in $p$",
            (Drive.ShapeKey, _) => "shaped in time",
            ("theta_table", _) => "table in $θ$",
            ("p_table", _) => "table in $p$",
            (FamilyKeys.Index, var index) => $"index {MethodDefinition.Literal(index)}",
            ("order", var order) => $"order {MethodDefinition.Literal(order)}",

            (var key, Setting.Number { Value: not 0 } number) when ShownNumbers.Contains(key) =>
                $"{OfKey(setting.Key)} = {ForNumber(number.Value)}",
            (Model.ThresholdKey or Model.CouplingKey, Setting.Number number) =>
                $"{OfKey(setting.Key)} = {ForNumber(number.Value)}",
            _ => null,
        };

    private static double Shortened(double value) => double.IsInteger(value) ? value : Digits.Round(value, 4);
}
