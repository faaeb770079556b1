using System.Globalization;
using HmfCluster.Core.Physics;
using HmfCluster.Storage;
using HmfCluster.Storage.ParticleFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.ParticleFiles;

public sealed class ParticleFileTests : IDisposable
{
    private static readonly string Samples = Path.Combine(
        Programs.Repository,
        "tests",
        "HmfCluster.Tests",
        "Storage",
        "ParticleFiles",
        "Samples"
    );

    private readonly ScratchFolder folder = new();
    private readonly List<string> remarks = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("header-second-comment.txt")]
    [InlineData("header-columns.txt")]
    [InlineData("header-units.txt")]
    [InlineData("velpos.csv")]
    public void A_sample_that_names_p_first_is_read_so(string name)
    {
        var path = Path.Combine(Samples, name);
        var firstColumn = File.ReadLines(path)
            .Where(line => line[0] is '-' or (>= '0' and <= '9'))
            .Select(line => double.Parse(line.Split(' ', ',')[0], CultureInfo.InvariantCulture));

        Assert.Equal(firstColumn.Average(), new ParticleFile(path, remarks.Add).Read().MeanP, 1e-7);
        Assert.Contains("took column 2 as theta and column 1 as p", remarks);
    }

    [Theory]
    [InlineData("# 1: p  2: theta", 0.25, false)]
    [InlineData("% v (m/s), x (rad)\n% run 7", 0.25, false)]
    [InlineData("Run 7\nmom ang", 0.25, false)]
    [InlineData("# theta p\n# seed 12", 1.5, false)]
    [InlineData("# p = 3, theta = 1", 1.5, true)]
    [InlineData("# p is gaussian and theta uniform", 1.5, true)]
    [InlineData("a b", 1.5, true)]
    [InlineData("", 1.5, true)]
    public void Names_are_used_and_an_assumed_order_is_said(string header, double meanP, bool isAssumed)
    {
        var sample = new ParticleFile(folder.Write("x.txt", $"{header}\n0.1 1.25\n0.4 1.75\n"), remarks.Add).Read();

        Assert.Equal(meanP, sample.MeanP, 1e-7);
        Assert.Equal(
            isAssumed,
            remarks.Exists(remark => remark.StartsWith("no header names", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("two-snapshots.txt", ":7: the rows go on after '# t = 100', so this may be a second snapshot")]
    [InlineData("count-and-time.txt", ":1: '4 10.0' looks like the count")]
    [InlineData("h_weight.h5", "particles/weight could be a weight")]
    public void A_sample_that_is_not_one_system_of_equal_particles_is_refused(string name, string cause) =>
        Assert.Contains(cause, Refusal(Path.Combine(Samples, name)));

    [Theory]
    [InlineData("", "0.1 0.2\n", "\n0.3 0.4\n", ":6002: the rows go on after a blank line")]
    [InlineData("", "0.1 0.2\n", "# step 5\n0.3 0.4\n", ":6002: the rows go on after '# step 5'")]
    [InlineData("t,theta,p\n", "0.5,0.1,0.2\n", "1.5,0.1,0.2\n", ":6002: the time changes")]
    public void A_second_snapshot_is_found_far_into_a_file(string header, string row, string last, string cause) =>
        Assert.Contains(
            cause,
            Refusal(folder.Write("x.txt", header + string.Concat(Enumerable.Repeat(row, 6000)) + last))
        );

    [Theory]
    [InlineData("0.1 0.2\n\n0.3 0.4\n\n0.5 0.6\n\n\n")]
    [InlineData("# t = 0\n0.1 0.2\n# 0.9 0.9\n0.3 0.4\n0.5 0.6\n# t = 0 ends")]
    [InlineData("2.0 0.2\n0.3 0.4\n0.5 0.6")]
    public void Double_spacing_and_other_comments_are_no_second_snapshot(string text) =>
        Assert.Equal(3, new ParticleFile(folder.Write("x.txt", text), remarks.Add).Read().Count);

    [Fact]
    public void Hdf5_with_a_users_block_or_with_columns_gives_the_same_particles()
    {
        var ofUser = new ParticleFile(Path.Combine(Samples, "h_user.h5"), remarks.Add).Read();
        var ofColumns = new ParticleFile(Path.Combine(Samples, "h_col.h5"), remarks.Add).Read();

        Assert.Equal((200, 200), (ofUser.Count, ofColumns.Count));
        Assert.Equal(0.0, ofUser.MeanP, 1e-6);
        Assert.Equal(ofUser.Measure(Model.Standard), ofColumns.Measure(Model.Standard));
    }

    [Theory]
    [InlineData("--from series.csv --series ./series.csv")]
    [InlineData("--from series.csv --out .")]
    [InlineData("--m0 0.5 --energy 0 --set drive_shape=series.csv --series series.csv")]
    public async Task A_series_never_replaces_an_input(string flags)
    {
        const string Rows = "0.1 0.2\n0.3 0.4\n";
        var path = folder.Write("series.csv", Rows);

        var run = await Programs.Hmf(folder, $"point --method n-body {flags}".Split(' '));

        Assert.Contains("is an input, which the series would replace", run.Expect(2).Log);
        Assert.Equal(Rows, File.ReadAllText(path));
    }

    private static string Refusal(string path) =>
        Assert.Throws<InputException>(() => new ParticleFile(path, _ => { }).Read()).Message;
}
