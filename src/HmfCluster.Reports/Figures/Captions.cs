using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Figures;

/// <summary>The words and symbols that several figures share.</summary>
internal static class Captions
{
    public const string M0 = "$m_0$";
    public const string Energy = "$ε$";
    public const string MQss = "$|m_{QSS}|$";
    public const string Difference = "$|Δm_{QSS}|$";

    /// <summary>The map's name, and what the name does not already say of its method and start.</summary>
    public static string Of(Map map) => About(map.Method).Where(word => word != map.Name).ToList() is { Count: > 0 } words
        ? $"{map.Name} ({string.Join(", ", words)})"
        : map.Name;

    public static string Of(Method method, GridPoint point) =>
        $"{string.Join(", ", About(method))}:  {M0} = {Coordinate(point.M0)},  {Energy} = {Coordinate(point.Energy)}";

    public static string Coordinate(decimal value) => GridPoint.Format(value).Replace('-', '−');

    private static IEnumerable<string> About(Method method) => method.Settings.Select(setting => setting switch
    {
        ("family", Setting.Text family) => family.Value,
        ("theta_shape", Setting.Text shape) => $"{shape.Value} in $θ$",
        ("p_shape", Setting.Text shape) => $"{shape.Value} in $p$",
        ("theta_table", _) => "table in $θ$",
        ("p_table", _) => "table in $p$",
        ("order", var order) => $"order {MethodDefinition.Literal(order)}",
        ("covariance", Setting.Number { Value: not 0 } y0) => $"$y_0$ = {MethodDefinition.Literal(y0).Replace('-', '−')}",
        _ => null,
    }).OfType<string>().Prepend(method.Name);
}
