using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Storage;
using HmfCluster.Storage.ShapeTables;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Storage.SweepFiles;

namespace HmfCluster.Tests.Storage.ShapeTables;

internal static class Tables
{
    public static string Sample(string name) =>
        Path.Combine(Programs.Repository, "tests", "HmfCluster.Tests", "Storage", "ShapeTables", "Samples", name);

    public static Setting.Table Read(string text, string key = "p_table", Encoding encoding = null)
    {
        using var folder = new ScratchFolder();
        using var culture = new CommaCulture();
        File.WriteAllText(folder["shape.csv"], text, encoding ?? Encoding.UTF8);
        var table = ShapeTable.Read(folder["shape.csv"], key);
        Assert.Null(TableShape.Problem(table.Rows));
        return table;
    }

    public static string Refusal(string text, string key = "p_table") =>
        Assert.Throws<InputException>(() => Read(text, key)).Message;

    public static string Csv(IEnumerable<double> xs, Func<double, double> density) =>
        string.Concat(xs.Select(x => FormattableString.Invariant($"{x:R},{density(x):R}\n")));

    public static string Said(this Setting.Table table) =>
        string.Join('\n', table.Origin.Remarks.Select(remark => remark.Text));

    /// <summary>⟨x⁴⟩/⟨x²⟩², which tells shapes apart whatever their units.</summary>
    public static double Kurtosis(this Setting.Table table) =>
        Profile.ForMomentum(new TableShape(table.Rows), 1).Moment(4);
}
