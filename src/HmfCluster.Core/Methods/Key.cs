namespace HmfCluster.Core.Methods;

internal enum KeyType
{
    Number,
    Whole,
    Flag,
    Numbers,
    Choice,
    Choices,
    Table,
}

/// <summary>A key of a method, as data.</summary>
/// <param name="Name">As in a sweep file.</param>
/// <param name="Type">What its values are.</param>
/// <param name="Default">Null if it has none, or the method chooses one at each point.</param>
internal sealed record Key(string Name, KeyType Type, Setting? Default = null)
{
    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>Of a whole number.</summary>
    public int MultipleOf { get; init; } = 1;

    /// <summary>The words that it takes, if it is a choice.</summary>
    public ImmutableArray<string> Choices { get; init; } = [];

    /// <summary>
    /// Whether its default stays out of the definition. Every key that is added to a released method needs this, so
    /// that the maps which do not name it keep their stored results.
    /// </summary>
    public bool OmitsDefault { get; init; }

    public static Key Number(string name, double? fallback, double min, double max) =>
        new(name, KeyType.Number, fallback is { } value ? (Setting)value : null) { Min = min, Max = max };

    public static Key Whole(string name, int fallback, int min, int max) =>
        Number(name, fallback, min, max) with
        {
            Type = KeyType.Whole,
        };

    public static Key Flag(string name, bool fallback) => new(name, KeyType.Flag, fallback);

    /// <summary>The first of its words is the default.</summary>
    public static Key Choice(string name, params ImmutableArray<string> words) =>
        new(name, KeyType.Choice, words[0]) { Choices = words };

    public static Key Table(string name) => new(name, KeyType.Table);
}
