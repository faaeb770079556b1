using System.Xml.Linq;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

/// <summary>The flags that make a figure ready for a paper.</summary>
public class PaperFigureTests(SolvedSweep sweep) : IClassFixture<SolvedSweep>
{
    [Theory]
    [InlineData("--m0 0.7 --map square --map cut --legend Vlasov --legend Lynden", "Vlasov Lynden", "square")]
    [InlineData("--map varied --at field=0 --letters", "(a) (b)", "(c)")]
    [InlineData(
        "--map varied --at field=0 --minus square --histogram --letters --size 17x7",
        "(b) warm fraction",
        "mean"
    )]
    [InlineData("--map square --column m_qss --column energy_drift --size 17x8", "0.8 e−4", "1/6")]
    public async Task A_figure_has_the_words_of_its_flags(string flags, string present, string absent)
    {
        var text = await Drawn("out", flags);

        Assert.All(present.Split(' '), word => Assert.Contains(word, text));
        Assert.DoesNotContain(absent, text);
    }

    [Theory]
    [InlineData("--histogram", "needs --minus")]
    [InlineData("--minus square --histogram --m0 0.7", "--m0 has no meaning")]
    [InlineData("--map square --letters", "several panels")]
    [InlineData("--map cut --legend a --legend b", "for a legend of")]
    public async Task A_flag_that_has_no_effect_is_refused(string flags, string cause) =>
        Assert.Contains(cause, (await Hmf($"plot out {flags} --out no.svg")).Expect(2).Log);

    [Fact]
    public async Task A_sweep_without_figures_has_only_data_and_its_moment_theory_brings_a_line_that_can_be_removed()
    {
        sweep.Folder.Write("lo.toml", "[[map]]\nname = 'lo'\nmethod = 'lo'\nm0 = [0.2, 0.8]\nenergy = [0, 0.3]");

        (await Hmf("run lo.toml --out lo --no-figures")).Expect(0);

        var endings = Directory
            .GetFiles(sweep.Folder["lo"], "*", SearchOption.AllDirectories)
            .Select(Path.GetExtension);
        Assert.Equal([".csv", ".db", ".h5", ".jsonl", ".lock", ".nc", ".receipt", ".toml"], endings.Distinct().Order());
        Assert.Contains("1/6", await Drawn("lo", "--map lo"));
        Assert.DoesNotContain("1/6", await Drawn("lo", "--no-lines"));
    }

    [Fact]
    public async Task A_report_without_figures_still_has_the_tables_of_its_shapes()
    {
        sweep.Folder.Write(
            "own.toml",
            "[[map]]\nname = 'own'\nmethod = 'pendula'\nm0 = 0.5\nenergy = 0\np_table = [[-1, 0], [0, 1], [1, 0]]"
        );
        (await Hmf("run own.toml --out own --no-figures")).Expect(0);

        (await Hmf("report own --out copy --no-figures")).Expect(0);

        Assert.Equal(["own--p_table.csv"], Directory.GetFiles(sweep.Folder["copy/shapes"]).Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_column_of_a_series_with_one_value_is_refused()
    {
        const string Keys = "--set particles=100 --set t_max=10 --set average_from=9.5 --set series_every=2";
        (
            await Hmf(
                $"point --method n-body --m0 0.5 --energy 0.1 {Keys} --set measure=diffusion --out one --no-figures"
            )
        ).Expect(0);

        var log = (await Hmf("plot one --panel series --column p_correlation --out one.svg")).Expect(2).Log;

        Assert.Contains("only one value", log);
    }

    private Task<Finished> Hmf(string words) => Programs.Hmf(sweep.Folder, words.Split(' '));

    private async Task<string> Drawn(string folder, string flags)
    {
        (await Hmf($"plot {folder} {flags} --out drawn.svg")).Expect(0);
        var texts = XDocument.Load(sweep.Folder["drawn.svg"]).Descendants().Where(one => one.Name.LocalName == "text");
        return string.Concat(texts.Select(text => text.Value.Trim()));
    }
}
