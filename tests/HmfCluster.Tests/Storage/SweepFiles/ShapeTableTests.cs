using System.Text;
using HmfCluster.Storage;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.SweepFiles;

public sealed class ShapeTableTests
{
    [Theory]
    [InlineData("-1.5,0\n0,0.25\n1.5,0")]
    [InlineData("x, density\r\n-1.5, 0\r\n0, 0.25\r\n1.5, 0\r\n")]
    [InlineData("sep=;\nx;density\n-1,5;0\n0;0,25\n1,5;0\n")]
    [InlineData("-1,5\t0\n0\t0,25\n1,5\t0\n")]
    [InlineData("  -1,5   0\n   0   0,25\n   1,5   0\n")]
    [InlineData("\"x\",\"f\"\n\"-1,5\",\"0\"\n\"0\",\"0,25\"\n\"1,5\",\"0\"\n")]
    [InlineData("Run 5, 2024,\n,,\nx,f,\n-1.5,0,\n\n,,\n0,.25,\n+1.5,0.,\n")]
    [InlineData("# x f\n#### made by hand\n-1.5D+00 0 # edge\n0 2.5e-1\n1.5 0\n")]
    [InlineData("| x | f |\n|---|---|\n| −1.5 | 0 |\n| 0 | 0.25 |\n| 1.5 | 0 |\n")]
    [InlineData("density,x,remark\n0,-1.5,edge\n0.25,0\n0,1.5,run 2\n")]
    [InlineData("Density,p\n0,-1.5\n0.25,0\n0,1.5\n")]
    [InlineData("v,p\n-1.5,0\n0,0.25\n1.5,0\n")]
    public void Every_dialect_gives_the_same_rows(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(bigEndian: true, byteOrderMark: false) })
            Assert.Equal<(double, double)>([(-1.5, 0), (0, 0.25), (1.5, 0)], Read(text, encoding));
    }

    [Theory]
    [InlineData("x,f\n-1,n/a\n0,1\n1,0\n", ":2: expected two plain numbers, x and density, not '-1,n/a'")]
    [InlineData("NaN,0\n0,1\n1,0\n", ":1: expected two plain numbers")]
    [InlineData("-1,0\n#DIV/0!,1\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n####,1\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n0,1e999\n1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1,0\n0,1\n1,0\nTotal,1\n", ":4: expected two plain numbers")]
    [InlineData("-1,0\n0,0,25\n1,0\n", ":2: expected two plain numbers")]
    [InlineData(",x,f\n0,-1,0\n1,0,1\n2,1,0\n", ":2: expected two plain numbers")]
    [InlineData("-1\t0\n0\t1,250\n1\t0\n", ":2: '1,250' may have a decimal or a thousands mark")]
    [InlineData("-1;900\n0;1.250\n1;900\n", ":2: '1.250' may have a decimal or a thousands mark")]
    [InlineData("-1,5;0\n0;1.250\n1,5;0\n", ":1: '-1,5' has a comma but '1.250' on line 2 has a point")]
    public void A_faulty_or_ambiguous_row_is_named_and_never_dropped(string text, string message) =>
        Assert.Contains($"shape.csv{message}", Assert.Throws<InputException>(() => Read(text, Encoding.UTF8)).Message);

    [Fact]
    public void The_limit_is_4096_rows()
    {
        static string Rows(int count) => string.Concat(Enumerable.Range(0, count).Select(x => $"{x},1\n"));
        Assert.Equal(4096, Read(Rows(4096), Encoding.UTF8).Length);
        Assert.EndsWith("over the limit of 4096 rows", Assert.Throws<InputException>(() => Read(Rows(4097), Encoding.UTF8)).Message);
    }

    private static ImmutableArray<(double, double)> Read(string text, Encoding encoding)
    {
        using var folder = new ScratchFolder();
        using var culture = new CommaCulture();
        File.WriteAllText(folder["shape.csv"], text, encoding);
        return ShapeTable.Read(folder["shape.csv"]).Rows;
    }
}
