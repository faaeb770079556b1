using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A named array of a <see cref="Dataset"/>. Its values are worked out as a writer reads them.</summary>
internal abstract record Variable(string Name)
{
    /// <summary>Its values as a table shows them.</summary>
    public abstract IEnumerable<string> Cells { get; }

    public int Length => Cells.Count();

    public static Numbers ForColumn(Quantity quantity, IEnumerable<PointResult?> results) =>
        new(quantity.Name, results.Select(quantity.ValueIn)) { Words = quantity.Words };

    /// <summary>Numbers if the key has only those, and else their labels. A null leaves its place empty.</summary>
    public static Variable ForKey(string key, IEnumerable<VariedValue?> values) =>
        values.All(value => value is null or { Number: not null })
            ? new Numbers(key, values.Select(value => value?.Number))
            : new Texts(key, values.Select(value => value?.Label ?? ""));

    /// <summary>A missing one is null.</summary>
    public sealed record Numbers(string Name, IEnumerable<double?> Values) : Variable(Name)
    {
        /// <summary>If the numbers are codes, the words that they stand for.</summary>
        public ImmutableArray<string> Words { get; init; } = [];

        public IEnumerable<double> OrNaN => Values.Select(value => value ?? double.NaN);

        public override IEnumerable<string> Cells =>
            Values.Select(value => value is { } code && !Words.IsEmpty ? Words[(int)code] : CsvFile.Cell(value));
    }

    /// <summary>Values of m0 or of the energy, which a table gives exactly.</summary>
    public sealed record Coordinates(string Name, IEnumerable<decimal> Values) : Variable(Name)
    {
        public IEnumerable<double> AsDoubles => Values.Select(GridPoint.ToDouble);

        public override IEnumerable<string> Cells => Values.Select(GridPoint.Format);
    }

    /// <summary>Each is the place of one of the words, and none is missing.</summary>
    public sealed record Codes(string Name, IEnumerable<byte> Values, ImmutableArray<string> Words) : Variable(Name)
    {
        public override IEnumerable<string> Cells => Values.Select(code => Words[code]);
    }

    public sealed record Texts(string Name, IEnumerable<string> Values) : Variable(Name)
    {
        public override IEnumerable<string> Cells => Values.Select(CsvFile.Cell);
    }
}
