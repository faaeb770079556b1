using System.Text.Json;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core;

/// <summary>
/// The numbers that a result has in its method's own columns. Two sets with the same content are equal.
/// </summary>
internal sealed record OwnValues(ImmutableArray<(string Column, double Value)> Entries)
{
    public static OwnValues None { get; } = new([]);

    public double? this[string column] =>
        Entries.Where(entry => entry.Column == column).Select(entry => (double?)entry.Value).FirstOrDefault();

    public static OwnValues FromJson(string json) =>
        new([.. JsonElement.Parse(json).EnumerateObject().Select(entry => (entry.Name, entry.Value.GetDouble()))]);

    /// <summary>One object, or no text at all if there are none.</summary>
    public string ToJson() =>
        Entries.IsEmpty ? "" : MethodDefinition.Literal(Entries.Select(entry => (entry.Column, (Setting)entry.Value)));

    public bool Equals(OwnValues? other) => other is not null && Entries.SequenceEqual(other.Entries);

    public override int GetHashCode() => Entries.Length;
}
