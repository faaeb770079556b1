using System.Globalization;

namespace HmfCluster.Core.Tests.Reference;

/// <summary>A row of a reference table, by column name.</summary>
internal sealed class ReferenceRow(string table, string line)
{
    private readonly Dictionary<string, string> cells = Lines(table)[0].Split(',').Zip(line.Split(',')).ToDictionary();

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

    private static string[] Lines(string table) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Reference", table));
}
