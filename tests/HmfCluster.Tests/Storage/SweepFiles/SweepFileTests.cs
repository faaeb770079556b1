using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.SweepFiles;

public sealed class SweepFileTests : IDisposable
{
    private const string Clean = """
        # Référence
        [grid]
        m0 = { from = 0.0, to = 0.02, step = 0.005 }
        energy = [0.1, -0.25]

        [[map]]
        name = "a"
        method = "nlo"
        damping = [0.5, 1.0]
        refine = 2
        """;

    private readonly ScratchFolder folder = new();
    private readonly CommaCulture culture = new();

    public static TheoryData<string> Encodings => ["utf-8", "utf-16", "utf-16BE", "utf-32", "latin1"];

    public void Dispose()
    {
        culture.Dispose();
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Encodings_and_line_endings_do_not_matter(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (var ending in new[] { "\n", "\r\n", "\r" })
        {
            File.WriteAllBytes(
                folder["s.toml"],
                [.. encoding.GetPreamble(), .. encoding.GetBytes(Clean.ReplaceLineEndings(ending))]
            );
            AssertClean(SweepFile.Read(folder["s.toml"], MethodCatalog.Standard));
        }
    }

    [Theory]
    [InlineData("0.005", "5e-3")]
    [InlineData("0.005", "+0.005_0")]
    [InlineData("0.02", "0.024")]
    [InlineData("0.0,", "0,")]
    [InlineData("1.0]", "1,]")]
    [InlineData("refine = 2", "Refine = 2.0")]
    [InlineData("[grid]", "[GRID]")]
    [InlineData("method = \"nlo\"", "\"Method\" = 'NLO'")]
    [InlineData("m0 = { from = 0.0, to = 0.02, step = 0.005 }", "m0.from = 0\nm0.to = 0.02\nm0.step = 0.005")]
    [InlineData("refine = 2", "refine = 2\n[map.m0]\nfrom = 0\nto = 0.02\nstep = 0.005")]
    public void Other_spellings_mean_the_same(string clean, string other) =>
        AssertClean(Read(Clean.Replace(clean, other)));

    [Theory]
    [InlineData("0.005", "0", ":3: m0.step must be above 0, not 0")]
    [InlineData("0.005", "-0.005", ":3: m0.step must be above 0, not -0.005")]
    [InlineData("0.005", "nan", ":3: m0.step must be a finite number")]
    [InlineData("0.005", "1e-40", ":3: m0.step must be a finite number")]
    [InlineData("0.005", "1e300", ":3: m0.step must be a finite number")]
    [InlineData("0.005", "1e-12", ":3: m0 has 20000000001 values, over the limit of 100001")]
    [InlineData("0.005", "0,005", "decimals take a point, not a comma")]
    [InlineData("0.005", ".005", "needs a digit on each side")]
    [InlineData("0.005", "\"0.005\"", ":3: m0.step must be a number, not the text \"0.005\"")]
    [InlineData("0.02", "1.5", ":3: m0 must be between 0 and 1, not 1.5")]
    [InlineData("step", "stp", ":3: unknown m0 range key 'stp'; did you mean 'step'?")]
    [InlineData("[0.1, -0.25]", "[0,1, 0,25]", ":4: '[0,1, 0,25]' looks like decimal commas")]
    [InlineData("[0.1, -0.25]", "[0,1,0,25]", "looks like decimal commas")]
    [InlineData(
        "[0.1, -0.25]",
        "[]",
        ":4: energy must be a number, a list of numbers or { from, to, step }, not an empty list"
    )]
    [InlineData("0.1,", "0.1, 0.100000000003,", ":10: refine = 2 would give points that differ only after 12 decimals")]
    [InlineData("0.005", "1e-25", ":3: m0.step must be at least 1e-12")]
    [InlineData("-0.25", "−0.25", "use a plain hyphen")]
    [InlineData("energy = [0.1, -0.25]", "", ":6: this map has no energy")]
    [InlineData("[[map]]", "[map]", ":6: a map starts with [[map]]")]
    [InlineData("[[map]]", "[[maps]]", ":6: unknown section 'maps'; did you mean 'map'?")]
    [InlineData("\"nlo\"", "nlo", ":8: cannot read 'method = nlo': put text in quotes")]
    [InlineData("\"nlo\"", "“nlo”", "use straight quotes")]
    [InlineData("\"nlo\"", "\"nlp\"", ":8: unknown method 'nlp'; did you mean 'nlo'?")]
    [InlineData("method", "metod", ":8: unknown key 'metod'; did you mean 'method'?")]
    [InlineData("name", "nmae", ":7: unknown nlo key 'nmae'; did you mean 'name'?")]
    [InlineData("refine = 2", "refine = 7", ":10: refine must be a whole number from 0 to 6, not 7")]
    [InlineData("refine = 2", "DAMPING = 1", ":10: DAMPING is given twice")]
    [InlineData("refine = 2", "[grid]", ":10: grid is given twice")]
    [InlineData(
        "refine = 2",
        "[[map]]\nname = \"A\"\nmethod = \"lo\"",
        ":11: the name \"A\" is already used on line 7"
    )]
    public void A_fault_is_named_with_its_line(string clean, string faulty, string message) =>
        Assert.Contains(message, Refusal(Clean.Replace(clean, faulty)).Message);

    [Fact]
    public void All_faults_come_at_once_in_the_order_of_the_file()
    {
        var messages = Refusal(
            Clean.Replace("0.005", "0").Replace("\"a\"", "\"../a\"").Replace("damping", "dampng")
                + "\n[[map]]\nname = \"b\"\nmethod = \"vlasov-markers\"\nfamily = \"waterbg\""
        ).Messages;
        Assert.Equal(
            ["3", "7", "9", "14"],
            messages.Select(message => message[(folder["s.toml"].Length + 1)..].Split(':')[0])
        );
        Assert.Contains("did you mean 'waterbag'?", messages[^1]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("../up")]
    [InlineData("a/b")]
    [InlineData(@"a\b")]
    [InlineData("C:a")]
    [InlineData("=1+1")]
    [InlineData("-1")]
    [InlineData("a<b>")]
    [InlineData("a.")]
    [InlineData("a--b")]
    [InlineData("Checkpoint.db")]
    [InlineData("nul")]
    public void A_name_that_is_unsafe_as_a_file_or_a_cell_is_refused(string name) =>
        Assert.Contains(":7: the name", Refusal(Clean.Replace("\"a\"", $"'{name}'")).Message);

    [Fact]
    public void A_name_keeps_its_accents_or_the_code_page_is_blamed()
    {
        Assert.Equal("\u00E9 γ=0.1", Read(Clean.Replace("\"a\"", "\"e\u0301 γ=0.1\"")).Maps[0].Name);
        File.WriteAllText(folder["s.toml"], Clean.Replace("\"a\"", "\"été\""), Encoding.Latin1);
        Assert.Contains("save the file as UTF-8", RefusalOf(folder["s.toml"]));
    }

    [Fact]
    public void Ten_times_the_papers_grid_is_allowed_in_twelve_maps_and_more_is_refused()
    {
        static string Maps(int count, string step) =>
            $"[grid]\nm0 = {{ from = 0, to = 1, step = {step} }}\nenergy = {{ from = -0.5, to = 0.5, step = 0.005 }}\n"
            + string.Concat(Enumerable.Range(0, count).Select(k => $"[[map]]\nname = \"m{k}\"\nmethod = \"lo\"\n"));
        Assert.Equal(12 * 402_201, Read(Maps(12, "0.0005")).Maps.Sum(map => map.BaseCount));
        Assert.Contains("5228613 points together, over the limit of 5000000", Refusal(Maps(13, "0.0005")).Message);
        Assert.Contains("2010201 points, over the limit of 2000000", Refusal(Maps(1, "0.0001")).Message);
        Assert.Contains("65 maps, over the limit of 64", Refusal(Maps(65, "0.5")).Message);
    }

    [Fact]
    public void What_is_no_sweep_file_is_refused_by_name()
    {
        Assert.Contains("over the limit of 4 MiB", Refusal(new string('#', (4 << 20) + 1)).Message);
        Assert.Contains(
            "over 450000 keys",
            Refusal($"a = [{string.Concat(Enumerable.Repeat("1,", 300_000))}]").Message
        );
        Assert.Contains("over 450000 keys", Refusal($"{string.Concat(Enumerable.Repeat("a.", 300_000))}a = 1").Message);
        Assert.Contains("s.toml", Refusal($"a = {new string('[', 100_000)}").Message);
        Assert.Contains("s.toml", Refusal($"a = {string.Concat(Enumerable.Repeat("{a=", 100_000))}").Message);
        Assert.Contains("not a text file", Refusal("SQLite format 3\0\u0010\0\u0001").Message);
        Assert.Contains("at least one [[map]]", Refusal("").Message);
        Assert.EndsWith("is a folder, not a file", RefusalOf(folder.Root));
        Assert.EndsWith("no such file", RefusalOf(folder["x"]));
    }

    [Fact]
    public void Mangled_files_are_read_or_refused_but_never_crash()
    {
        var random = new Random(1);
        const string Letters = "[]{}=,.\"'\\#\n -_e09a\u2028";
        var refused = Enumerable
            .Range(0, 3000)
            .Count(_ =>
            {
                var text = new StringBuilder(Clean);
                for (var edits = random.Next(1, 4); edits > 0; edits--)
                    text.Remove(random.Next(text.Length - 3), 2)
                        .Insert(random.Next(text.Length), Letters[random.Next(Letters.Length)]);
                var thrown = Record.Exception(() => Read(text.ToString()));
                Assert.True(thrown is null or InputException, $"{text}\n{thrown}");
                return thrown is not null;
            });
        Assert.InRange(refused, 1000, 2999);
    }

    [Fact]
    public void The_resolved_sweep_runs_the_same_without_the_shape_file()
    {
        folder.Write("shape.csv", "-1,0\n0,0.1\n1,0\n");
        var sweep = Read(
            Clean + "\n[[map]]\nname = \"b\"\nmethod = \"vlasov-markers\"\np_table = \"shape.csv\"\nenergy = 0.5"
        );
        ResolvedSweep.Write(sweep, folder["out"]);
        File.Delete(folder["shape.csv"]);

        var again = SweepFile.Read(folder["out/sweep.resolved.toml"], MethodCatalog.Standard);
        Assert.Equal(sweep.Maps.Select(Essence), again.Maps.Select(Essence));
        Assert.Contains("p_table = [[-1, 0], [0, 0.1], [1, 0]]", File.ReadAllText(folder["out/sweep.resolved.toml"]));
        Assert.Contains("t_max = 300", File.ReadAllText(folder["out/sweep.resolved.toml"]));
        static string Essence(Map map) =>
            $"{map.Name} {map.Refine} {map.Method.Definition} {string.Concat(map.BasePoints)}";
    }

    [Fact]
    public void The_most_table_rows_allowed_still_give_a_resolved_sweep_that_runs()
    {
        folder.Write(
            "shape.csv",
            string.Concat(
                Enumerable
                    .Range(0, 4096)
                    .Select(k => FormattableString.Invariant($"{(k - 2047.5) / 3e100},{1e-100 / 3}\n"))
            )
        );
        static string Maps(int count) =>
            "[grid]\nm0 = 0.5\nenergy = 0\n"
            + string.Concat(
                Enumerable
                    .Range(0, count)
                    .Select(k => $"[[map]]\nname = 'm{k}'\nmethod = 'vlasov-markers'\np_table = 'shape.csv'\n")
            );
        ResolvedSweep.Write(Read(Maps(16)), folder["out"]);
        Assert.Equal(16, SweepFile.Read(folder["out/sweep.resolved.toml"], MethodCatalog.Standard).Maps.Length);
        Assert.Contains("over the limit of 65536 rows together", Refusal(Maps(17)).Message);
    }

    [Fact]
    public void The_resolved_sweep_replaces_its_own_file_but_never_an_edited_one()
    {
        ResolvedSweep.Write(Read(Clean.Replace("refine = 2", "")), folder["out"]);
        ResolvedSweep.Write(Read(Clean), folder["out"]);
        var path = Assert.Single(Directory.GetFiles(folder["out"]));
        File.AppendAllText(path, "# mine\n");
        ResolvedSweep.Write(SweepFile.Read(path, MethodCatalog.Standard), folder["out"]);
        Assert.EndsWith("# mine\n", File.ReadAllText(path));
        AssertClean(SweepFile.Read(folder["out/sweep.resolved.2.toml"], MethodCatalog.Standard));
    }

    [Theory]
    [InlineData("[0.30000000000000004, 0.7999999999999999, 0.3]", "0.3 0.8")]
    [InlineData("[5.551115123125783e-17, 1.0000000000000002, 1.499999999999999944e-01]", "0 0.15 1")]
    [InlineData("{ from = 0.1, to = 0.30000000000000004, step = 0.09999999999999998 }", "0.1 0.2 0.3")]
    [InlineData("{ from = 0.5, to = 0.1, step = -0.2 }", "0.1 0.3 0.5")]
    [InlineData("{ from = 0.5, to = 0.1, step = 0.2 }", "0.1 0.3 0.5")]
    [InlineData("{ from = 0.5, to = 0, step = -0.2 }", "0.1 0.3 0.5")]
    public void An_axis_from_a_script_is_what_the_script_meant(string axis, string values)
    {
        var map = Read($"[[map]]\nname = 'a'\nmethod = 'lo'\nenergy = 0\nm0 = {axis}").Maps[0];
        Assert.Equal(values, string.Join(' ', map.M0.Values.Select(GridPoint.Format)));
    }

    [Fact]
    public void A_coordinate_from_a_script_on_the_command_line_is_what_the_script_meant()
    {
        (string, string)[] options =
        [
            ("", "method=lo"),
            ("", "m0=0.30000000000000004"),
            ("", "energy=-2.7755575615628914e-17"),
        ];
        Assert.Equal(new(0.3m, 0), PointRequest.Read(options, MethodCatalog.Standard).Point);
    }

    [Fact]
    public void A_map_may_not_replace_a_shape_table()
    {
        folder.Write("a.csv", "x,density\n-1,1\n1,1\n");
        Assert.Contains(
            "a.csv is a shape table",
            Assert.Throws<InputException>(() => MapTable.CanReplace(folder.Root, Read(Clean).Maps[0])).Message
        );
    }

    [Theory]
    [InlineData("x,f\n", "is empty")]
    [InlineData("-1,-1\n1,-1\n", "is negative")]
    [InlineData("-1,0\n0,1\n2,0\n", "is asymmetric")]
    public void An_impossible_shape_is_blamed_on_its_file(string table, string fault)
    {
        folder.Write("shape.csv", table);
        var sweep = Clean.Replace("nlo", "vlasov-markers").Replace("damping = [0.5, 1.0]", "p_table = \"shape.csv\"");
        Assert.Contains($":9: {folder["shape.csv"]}: p_table {fault}", Refusal(sweep).Message);
    }

    private static void AssertClean(Sweep sweep)
    {
        var map = Assert.Single(sweep.Maps);
        Assert.Equal(
            ("a", 2, Method.Create("nlo", ("damping", new[] { 0.5, 1 })).Definition),
            (map.Name, map.Refine, map.Method.Definition)
        );
        Assert.Equal<decimal>([0, 0.005m, 0.01m, 0.015m, 0.02m], map.M0.Values);
        Assert.Equal<decimal>([-0.25m, 0.1m], map.Energy.Values);
    }

    private static string RefusalOf(string path) =>
        Assert.Throws<InputException>(() => SweepFile.Read(path, MethodCatalog.Standard)).Message;

    private Sweep Read(string text) => SweepFile.Read(folder.Write("s.toml", text), MethodCatalog.Standard);

    private InputException Refusal(string text) => Assert.Throws<InputException>(() => Read(text));
}
