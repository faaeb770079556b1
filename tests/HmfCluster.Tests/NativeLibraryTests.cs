using System.Text;
using System.Text.RegularExpressions;

namespace HmfCluster.Tests;

/// <summary>RHEL, Rocky and Alma 8 have glibc 2.28 and the C++ library of GCC 8.</summary>
public partial class NativeLibraryTests
{
    private static readonly Dictionary<string, Version> Floor = new()
    {
        ["GLIBC"] = new(2, 28),
        ["GLIBCXX"] = new(3, 4, 25),
        ["CXXABI"] = new(1, 3, 11),
    };

    /// <summary>Akka's store for durable state, which is off.</summary>
    private const string NeverLoaded = "liblmdb.so";

    [Theory]
    [InlineData("linux-x64")]
    [InlineData("linux-arm64")]
    public void Every_native_library_loads_on_glibc_2_28(string platform)
    {
        var libraries = Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native"), "*.so")
            .Where(path => Path.GetFileName(path) != NeverLoaded);
        var needs =
            from path in libraries
            from symbol in SymbolVersion().Matches(Encoding.Latin1.GetString(File.ReadAllBytes(path)))
            select (
                File: Path.GetFileName(path),
                Library: symbol.Groups[1].Value,
                Version: Version.Parse(symbol.Groups[2].Value)
            );

        Assert.Contains(needs, need => need.File == "libe_sqlite3.so");
        Assert.DoesNotContain(needs, need => need.Version > Floor[need.Library]);
    }

    [GeneratedRegex(@"\0(GLIBC|GLIBCXX|CXXABI)_(\d+(?:\.\d+)+)(?=\0)")]
    private static partial Regex SymbolVersion();
}
