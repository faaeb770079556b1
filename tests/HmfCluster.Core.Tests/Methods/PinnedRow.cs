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

    private string Note => Cells[9];

    private string Definition => Cells[10];

    private IEnumerable<(string Column, double Value)> Numbers =>
        Quantity
            .InEveryResult.Zip(Cells[5..9])
            .Where(cell => cell.Second != "")
            .Select(cell => (cell.First.Name, double.Parse(cell.Second, CultureInfo.InvariantCulture)))
            .Concat(Cells[11..].SelectMany(json => ColumnValues.FromJson(json).Entries));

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
    public bool Matches(PinnedRow other) => HasNumbersOf(other) && Note == other.Note && Definition == other.Definition;

    /// <summary>Today's row, unless its numbers moved under the same version: renewing must not hide that.</summary>
    public PinnedRow RenewedBy(PinnedRow now) => HasNumbersOf(now) || Definition != now.Definition ? now : this;

    public override string ToString() => string.Join('\t', Cells);

    private static decimal Coordinate(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private bool HasNumbersOf(PinnedRow other) =>
        Status == other.Status
        && Numbers.Select(one => one.Column).SequenceEqual(other.Numbers.Select(one => one.Column))
        && Numbers.Zip(other.Numbers, (mine, theirs) => Math.Abs(mine.Value - theirs.Value)).All(gap => gap <= 1e-11);
}
