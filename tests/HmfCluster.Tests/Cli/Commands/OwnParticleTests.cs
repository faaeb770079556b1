using System.Globalization;
using System.Text.Json;
using HmfCluster.Core.Physics;
using HmfCluster.Storage;
using HmfCluster.Storage.ParticleFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Commands;

public sealed class OwnParticleTests : IDisposable
{
    /// <summary>More than the head, which is read in another way than the rest.</summary>
    private const int Count = 6000;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("theta,p\n", "{0},{1}\n", "en")]
    [InlineData("", "{0:E12} {1:E12}\r\n", "en")]
    [InlineData("# p theta\n", "  {1}\t{0}\n", "en")]
    [InlineData("Winkel;Impuls\n", "{0};{1}\n", "de")]
    [InlineData(",theta,p\n", "{2},{0},{1}\n", "en")]
    [InlineData("0,1\n", "{0},{1}\n", "en")]
    [InlineData("\"theta\",\"p\"\n", "\"{0}\",\"{1}\"\n", "en")]
    public void Each_dialect_gives_the_same_particles(string header, string row, string language)
    {
        var sample = new ParticleFile(Write(header, row, language), _ => { }).Read();

        var m0 = double.Hypot(Rows.Average(one => Math.Cos(one.Theta)), Rows.Average(one => Math.Sin(one.Theta)));
        Assert.Equal(Count, sample.Count);
        Assert.Equal(m0, sample.Measure(Model.Standard).M0, 1e-9);
        Assert.Equal(Rows.Average(one => one.P), sample.MeanP, 1e-9);
    }

    [Theory]
    [InlineData("", "{0},{1},0.5\n", "", "could be a weight")]
    [InlineData("theta,p,f\n", "{0},{1},0.5\n", "", "could be a weight")]
    [InlineData("theta (deg),p\n", "{0},{1}\n", "", "degrees")]
    [InlineData("", "{0},{1}\n", "0.5,\n", ":6001:")]
    [InlineData("", "{0},{1}\n", "0.5,NaN\n", ":6001:")]
    [InlineData("", "{0},{1}\n", "0.5,,1\n", ":6001:")]
    [InlineData("", "{0},{1}\n", "0.5,1e4\n", "within +-1000")]
    public void A_faulty_table_is_refused_with_its_cause(string header, string row, string last, string message)
    {
        var path = Write(header, row, "en", last);

        Assert.Contains(message, Assert.Throws<InputException>(() => new ParticleFile(path, _ => { }).Read()).Message);
    }

    [Fact]
    public async Task A_run_that_goes_on_from_its_archive_is_the_unbroken_run()
    {
        var path = Write("theta,p\n", "{0},{1}\n", "en");
        var first = await Point(path, "t_max=20", "--out", "half", "--no-figures", "--threads", "1");

        var continued = await Point("half/point.h5", "t_max=20", "--set", "average_from=10");

        var whole = await Point(path, "t_max=40", "--set", "average_from=30");
        Assert.Equal(first["energy"], continued["energy"], 1e-6);
        Assert.All(["m_qss", "m_std", "m2_abs", "temperature"], name =>
            Assert.Equal(whole[name], continued[name], 1e-5)
        );
        Assert.Equal(["point.h5", "series.csv"], Directory.GetFiles(folder["half"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task A_flag_that_contradicts_the_file_is_refused_and_a_plane_given_as_a_shape_points_to_the_flag()
    {
        var path = Write("theta,p,f\n", "{0},{1},0.5\n", "en");

        var contradicted = await Programs.Hmf(folder, "point", "--method", "n-body", "--from", path, "--m0", "0.5");
        var plane = await Programs.Hmf(
            folder,
            "point",
            "--method",
            "n-body",
            "--m0",
            "0.5",
            "--energy",
            "0",
            "--set",
            $"theta_table={path}"
        );

        Assert.Contains("m0 is measured", contradicted.Expect(2).Log);
        Assert.Contains("--from", plane.Expect(2).Log);
    }

    private static IEnumerable<(double Theta, double P)> Rows =>
        Enumerable.Range(0, Count).Select(k => (0.1 + 2.0 * k / Count, k * 0.6180339 % 1 - 0.3123));

    private string Write(string header, string row, string language, string last = "")
    {
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = language == "de" ? "," : "." };
        var rows = Rows.Select((one, k) => string.Format(numbers, row, one.Theta, one.P, k));
        folder.Write("particles.csv", header + string.Concat(rows) + last);
        return folder["particles.csv"];
    }

    private async Task<Dictionary<string, double>> Point(string from, params string[] more)
    {
        var run = await Programs.Hmf(
            folder,
            ["point", "--method", "n-body", "--json", "--from", from, "--set", "dt=0.1", "--set", .. more]
        );
        return JsonElement
            .Parse(run.Expect(0).Output)
            .EnumerateObject()
            .Where(column => column.Value.ValueKind == JsonValueKind.Number)
            .ToDictionary(column => column.Name, column => column.Value.GetDouble());
    }
}
