using System.Text.Json;
using HmfCluster.Sweeps.Grids;
using static HmfCluster.Core.GridPoint;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>An axis as a checkpoint spells it: a list, or a range.</summary>
internal static class AxisJson
{
    public static string Encode(Axis axis) =>
        axis.Step is { } step
            ? $$"""{"from": {{Format(axis.Values[0])}}, "to": {{Format(axis.Values[^1])}}, "step": {{Format(step)}}}"""
            : $"[{string.Join(", ", axis.Values.Select(Format))}]";

    public static Axis Parse(JsonElement root, Func<decimal, string?> problem)
    {
        decimal Member(string name) => root.GetProperty(name).GetDecimal();

        var axis =
            root.ValueKind == JsonValueKind.Array
                ? Axis.FromValues(root.EnumerateArray().Select(value => value.GetDecimal()))
                : Axis.Range(Member("from"), Member("to"), Member("step"));
        return axis.Values.All(value => problem(value) is null) ? axis : throw new FormatException();
    }
}
