using System.Globalization;
using System.Numerics;
using HmfCluster.Reports.Views;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

/// <summary>What a figure draws, read back from the table that the same command writes.</summary>
public sealed class PlottedValueTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_error_bars_of_m_net_are_its_own_in_n_body()
    {
        const string Sweep = """
            [[map]]
            name = "few"
            method = "n-body"
            particles = 500
            m0 = 0.7
            energy = [0.3, 0.4]
            """;
        folder.Write("sweep.toml", Sweep);
        (await Programs.Hmf(folder, "run", "sweep.toml", "--out", "out")).Expect(0);

        (await Programs.Hmf(folder, "plot", "out", "--column", "m_net", "--out", "drawn.csv")).Expect(0);

        Assert.Equal(Column("out/few.csv", "m_net_error"), Column("drawn.csv", "error"));
        Assert.NotEqual(Column("out/few.csv", "error"), Column("drawn.csv", "error"));
    }

    [Fact]
    public async Task The_spectrum_of_a_fast_drive_peaks_at_its_frequency_or_warns_that_it_cannot()
    {
        string[] point = ["point", "--method", "vlasov-markers", "--m0", "0.6", "--energy", "0", "--no-figures"];
        string[] keys =
        [
            "--set",
            "drive=5",
            "--set",
            "drive_frequency=10",
            "--set",
            "t_max=60",
            "--set",
            "markers=8192",
        ];
        (await Programs.Hmf(folder, [.. point, .. keys, "--out", "close"])).Expect(0);
        (await Programs.Hmf(folder, [.. point, .. keys, "--set", "series_every=0.5", "--out", "wide"])).Expect(0);

        var wide = await Programs.Hmf(folder, "plot", "wide", "--panel", "spectrum", "--out", "wide.png");

        var stored = PointArchive.Read(folder["close/point.h5"]);
        var peak = SpectrumView
            .AmplitudesOf(stored, [.. stored.Series["m"].Select(m => (Complex)m)])
            .Where(at => at.X > 2)
            .MaxBy(at => at.Y);
        Assert.Equal(10, peak.X, 0.2);
        Assert.Contains("series_every", wide.Expect(0).Log);
    }

    private List<double> Column(string file, string name)
    {
        var rows = File.ReadLines(folder[file]).Select(line => line.Split(',')).ToList();
        return
        [
            .. rows.Skip(1)
                .Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture)),
        ];
    }
}
