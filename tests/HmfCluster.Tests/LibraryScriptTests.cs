using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests;

[Trait("Category", "Slow")]
public class LibraryScriptTests
{
    [Fact]
    public async Task The_FSharp_script_of_the_manual_solves_its_physical_points()
    {
        var script = Path.Combine(Programs.Repository, "docs", "reference", "library.fsx");

        var run = (await Programs.Run(new("dotnet", ["fsi", script]))).Expect(0);

        Assert.StartsWith("(0.7, -0.15) 0.773 Magnetised", run.Output);
    }
}
