using System.Globalization;
using System.Text;

namespace HmfCluster.Tests.Storage.ShapeTables;

public class DialectPropertyTests
{
    [Fact]
    public void A_table_written_in_any_dialect_reads_back_as_the_same_shape() =>
        Assert.All(Enumerable.Range(0, 1000), seed =>
        {
            var random = new Random(seed);
            var rows = RandomShape(random);
            var isHalf = random.Next(4) == 0;
            var written = rows.Where(row => !isHalf || row.X >= 0).ToList();
            if (random.Next(4) == 0)
                written.Reverse();
            var text = Write(random, written, needsNames: isHalf);

            var encoding = Pick(random, Encoding.UTF8, new UTF8Encoding(false), Encoding.Unicode);

            var fault = Record.Exception(() =>
                Assert.Equal(rows, Tables.Read(text, encoding: encoding).Rows.OrderBy(row => row.X))
            );

            Assert.True(fault is null, $"{fault?.Message}\n{text}");
        });

    private static List<(double X, double Density)> RandomShape(Random random)
    {
        var half = Enumerable
            .Range(0, random.Next(3, 12))
            .Select(i => (X: i == 0 ? 0 : i + random.Next(1, 10) / 16.0, Density: random.Next(1, 200) / 16.0))
            .ToList();
        return [.. half.Skip(1).Reverse().Select(row => (-row.X, row.Density)), .. half];
    }

    private static string Write(Random random, List<(double X, double Density)> rows, bool needsNames)
    {
        var separator = Pick(random, ",", ", ", ";", "\t", " ", "    ", "|");
        var quote = random.Next(5) == 0 ? "\"" : "";
        var spell = Spelling(random, mayUseCommas: !separator.Contains(',', StringComparison.Ordinal));
        var header = needsNames
            ? Pick(random, "names", "comment")
            : Pick(random, "none", "names", "comment", "numbers", "count");
        var isNamed = header is "names" or "comment";
        var hasIndex = header != "numbers" && random.Next(3) == 0;
        var hasErrors = random.Next(3) == 0;
        var isDensityFirst = isNamed && random.Next(3) == 0;

        IEnumerable<string> Ordered(string x, string density, string error) =>
            (isDensityFirst ? new[] { density, x } : [x, density]).Concat(hasErrors ? [error] : []);
        string Line(IEnumerable<string> cells) => string.Join(separator, cells.Select(cell => quote + cell + quote));

        var names = Ordered(Pick(random, "x", "p", "Momentum"), Pick(random, "density", "f(p)", "count"), "error");
        names = hasIndex && header == "names" && separator is "," or ";" or "\t" ? names.Prepend("") : names;
        string[] above = header switch
        {
            "names" => [.. random.Next(2) == 0 ? new[] { "A run of last night", "" } : [], Line(names)],
            "comment" => ["# made by a script", $"# {string.Join(' ', names)}"],
            "numbers" =>
            [
                Line(Enumerable.Range(0, hasErrors ? 3 : 2).Select(i => i.ToString(CultureInfo.InvariantCulture))),
            ],
            "count" => [rows.Count.ToString(CultureInfo.InvariantCulture)],
            _ => [],
        };
        var firstIndex = random.Next(2);
        var lines = rows.Select(
            (row, i) =>
                Line([
                    .. hasIndex ? new[] { (firstIndex + i).ToString(CultureInfo.InvariantCulture) } : [],
                    .. Ordered(spell(row.X), spell(row.Density), spell(0.0625 * row.Density)),
                ])
        );
        return string.Join(
            Pick(random, "\n", "\r\n", "\r"),
            [.. above, .. lines, .. Enumerable.Repeat("", random.Next(3))]
        );
    }

    private static Func<double, string> Spelling(Random random, bool mayUseCommas)
    {
        static string As(double x, string format) => x.ToString(format, CultureInfo.InvariantCulture);
        return Pick<Func<double, string>>(
            random,
            x => As(x, "0.0000####"),
            x => As(x, "e18"),
            x => As(x, "E12").Replace('E', 'D'),
            x => As(x, "0.000000000000E+000").Replace("E", "", StringComparison.Ordinal),
            x => As(x, "0.000000000000e0").Replace("e", "*^", StringComparison.Ordinal),
            x => $"{As(256 * x, "0")}/256",
            x => mayUseCommas ? As(x, "0.0000####").Replace('.', ',') : As(x, "R")
        );
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
