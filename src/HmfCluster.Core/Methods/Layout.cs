namespace HmfCluster.Core.Methods;

/// <summary>The quantities that a table has beyond those of every result, on both sides of its varied keys.</summary>
/// <param name="BeforeKeys">The method's own.</param>
/// <param name="AfterKeys">The state's, and then any that its keys add.</param>
internal sealed record Layout(ImmutableArray<Quantity> BeforeKeys, ImmutableArray<Quantity> AfterKeys)
{
    public static Layout Plain { get; } = new([], []);

    public IEnumerable<Quantity> ColumnsBeforeKeys => BeforeKeys.SelectMany(quantity => quantity.Columns);

    /// <summary>An error that has no other place comes last, where it moves no column of an earlier release.</summary>
    public IEnumerable<Quantity> ColumnsAfterKeys
    {
        get
        {
            var placed = AfterKeys.SelectMany(quantity => quantity.Columns).ToList();
            var names = Quantity.InEveryResult.Concat(placed).Select(column => column.Name);
            var errors = AfterKeys.Select(quantity => quantity.ErrorName).OfType<string>().Except(names);
            return [.. placed, .. errors.Select(name => new Quantity(name))];
        }
    }

    /// <summary>Every column of numbers, errors too, in order.</summary>
    public IEnumerable<Quantity> NumberColumns =>
        [.. Quantity.InEveryResult, .. ColumnsBeforeKeys, .. ColumnsAfterKeys];

    /// <summary>The quantity of that name as this table has it, and so with its own error.</summary>
    public Quantity Own(Quantity quantity) => AfterKeys.FirstOrDefault(own => own.Name == quantity.Name) ?? quantity;
}
