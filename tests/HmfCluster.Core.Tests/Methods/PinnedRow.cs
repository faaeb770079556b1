using System.Globalization;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tests.Methods;

/// <summary>
/// A line of pinned-rows.tsv: a method's name, the keys given and a point, then all that the method answers. Values in
/// a method's own columns come last.
/// </summary>
internal sealed record PinnedRow(string[] Cells)
{
    public const string FileName = "pinned-rows.tsv";

    public static string[] Lines { get; } =
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Methods", FileName));

    public static IEnumerable<PinnedRow> All => Lines.Skip(1).Select(line => new PinnedRow(line.Split('\t')));

    public string Name => Cells[0];

    public string Keys => Cells[1];

    public string Status => Cells[4];

    public Method Method
    {
        get
        {
            var given = MethodDefinition.FromJson(
                $$$"""{"method": "{{{Name}}}", "numerics": 0, "settings": {{{Keys}}}}"""
            );
            return Method.Create(Name, [.. given.Settings]);
        }
    }

    public GridPoint Point => new(Coordinate(Cells[2]), Coordinate(Cells[3]));

    /// <summary>The same question, with today's answer.</summary>
    public PinnedRow SolvedAgain()
    {
        var method = Method;
        var result = method.Solve(Point);
        double?[] numbers = [result.MQss, result.MStd, result.Error, result.EnergyDrift];
        var texts = numbers.Select(number => number?.ToString("R", CultureInfo.InvariantCulture) ?? "");
        string[] own = result.FurtherColumns.Entries.IsEmpty ? [] : [result.FurtherColumns.ToJson()];
        return new([.. Cells[..4], result.Status.Word(), .. texts, result.Note, method.Definition, .. own]);
    }

    /// <summary>Numbers may differ in their last digits, as the sine of another system's library does.</summary>
    public bool Matches(PinnedRow other) =>
        Cells.Length == other.Cells.Length && Cells.Zip(other.Cells).All(pair => SameCell(pair.First, pair.Second));

    public override string ToString() => string.Join('\t', Cells);

    private static decimal Coordinate(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static bool SameCell(string first, string second) =>
        double.TryParse(first, CultureInfo.InvariantCulture, out var a)
        && double.TryParse(second, CultureInfo.InvariantCulture, out var b)
            ? Math.Abs(a - b) <= 1e-11
            : first == second;
}
