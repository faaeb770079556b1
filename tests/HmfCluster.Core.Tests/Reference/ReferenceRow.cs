using System.Globalization;

namespace HmfCluster.Core.Tests.Reference;

/// <summary>A row of a reference table, by column name.</summary>
internal sealed class ReferenceRow(string table, string line)
{
    private readonly Dictionary<string, string> cells = Cells(Lines(table)[0]).Zip(Cells(line)).ToDictionary();

    public GridPoint Point =>
        new(
            decimal.Parse(Text("m0"), CultureInfo.InvariantCulture),
            decimal.Parse(Text("energy"), CultureInfo.InvariantCulture)
        );

    public double this[string column] => double.Parse(Text(column), CultureInfo.InvariantCulture);

    public static TheoryData<string> All(string table) => [.. Lines(table).Skip(1)];

    public static IEnumerable<ReferenceRow> Of(string table) =>
        Lines(table).Skip(1).Select(line => new ReferenceRow(table, line));

    public string Text(string column) => cells[column];

    /// <summary>A quoted cell may hold commas.</summary>
    private static string[] Cells(string line) =>
        [
            .. line.Split('"')
                .Select((part, k) => k % 2 == 0 ? part.Replace(',', '\t') : part)
                .Aggregate(string.Concat)
                .Split('\t'),
        ];

    private static string[] Lines(string table) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Reference", table));
}
