namespace HmfCluster.Core.Methods;

/// <summary>The quantities that a table has beyond those of every result, on both sides of its varied keys.</summary>
/// <param name="BeforeKeys">The method's own.</param>
/// <param name="AfterKeys">The state's, and then any that its keys add.</param>
internal sealed record Layout(ImmutableArray<Quantity> BeforeKeys, ImmutableArray<Quantity> AfterKeys)
{
    public static Layout Plain { get; } = new([], []);

    /// <summary>Every column of numbers, errors too, in order.</summary>
    public IEnumerable<Quantity> NumberColumns =>
        Quantity.OfEveryResult.Concat(BeforeKeys).Concat(AfterKeys).SelectMany(quantity => quantity.Columns);
}
