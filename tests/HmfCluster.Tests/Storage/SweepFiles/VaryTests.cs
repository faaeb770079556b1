using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.SweepFiles;

public sealed class VaryTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_combination_is_an_ordinary_method_and_the_last_key_changes_fastest()
    {
        var sweep = Read(
            "vlasov",
            "vary = { family = ['waterbag', 'Gaussian'], field = { from = 0, to = 0.3, step = 0.3 } }"
        );

        Method[] expected =
        [
            Method.Create("vlasov"),
            Method.Create("vlasov", ("field", 0.3)),
            Method.Create("vlasov", ("family", "gaussian")),
            Method.Create("vlasov", ("family", "gaussian"), ("field", 0.3)),
        ];
        Assert.Equal(expected.Select(method => method.Definition), Definitions(sweep));
    }

    [Fact]
    public void A_range_gives_the_numbers_of_its_list_in_any_order() =>
        Assert.Equal(
            Definitions(Read("pendula", "vary.field = [0.3, 0.1, 0.2, 0.1]")),
            Definitions(Read("pendula", "vary.field = { from = 0.1, to = 0.3, step = 0.1 }"))
        );

    [Theory]
    [InlineData("vlasov", "vary.t_max = [100, 200]")]
    [InlineData("moments", "vary.order = [2, 4, 8]")]
    [InlineData("nlo", "vary.damping = [[0.1, 0.03], 0.2]")]
    [InlineData("pendula", "vary.p_table = [[[-1, 0], [0, 1], [1, 0]], [[-1, 1], [1, 1]]]")]
    [InlineData("vlasov", "p_shape = 'gaussian'\nvary.theta_shape = ['uniform', 'gaussian']")]
    [InlineData("n-body", "field = 0.1\nvary = { particles = [10, 100], realisations = [2, 3] }")]
    public void The_resolved_sweep_has_the_same_slices(string method, string keys)
    {
        var sweep = Read(method, keys);

        var again = SweepFile.Read(folder.Write("again.toml", ResolvedSweep.Text(sweep)), MethodCatalog.Standard);

        Assert.Equal(Definitions(sweep), Definitions(again));
    }

    [Fact]
    public void Ten_thousand_values_are_taken() =>
        Assert.Equal(10_001, Read("equilibrium", "vary.field = { from = 0, to = 1, step = 0.0001 }").Maps.Length);

    [Theory]
    [InlineData("vlasov", "vary = 3", "vary must name keys")]
    [InlineData("vlasov", "vary.field = []", "must be a list of values")]
    [InlineData("vlasov", "vary.field = 0.1", "must be a list of values")]
    [InlineData("vlasov", "vary.feild = [0, 1]", "did you mean 'field'")]
    [InlineData("vlasov", "vary.field = [0, 11]", "field must be between 0 and 10, not 11")]
    [InlineData("vlasov", "vary.energy = [0, 1]", "is an axis of the map")]
    [InlineData("vlasov", "vary.method = ['lo']", "write one [[map]] for each method")]
    [InlineData("vlasov", "vary.field = [0, 1]\nfield = 1", "both in vary and beside it")]
    [InlineData("nlo", "vary.field = [0, 1]", "takes no field")]
    [InlineData("n-body", "vary.particles = { from = 2, to = 50000, step = 1 }", "over the limit of 200000")]
    public void A_fault_is_named_with_its_line(string method, string keys, string message)
    {
        var refusal = Assert.Single(Assert.Throws<InputException>(() => Read(method, keys)).Messages);

        Assert.Contains("sweep.toml:6: ", refusal);
        Assert.Contains(message, refusal);
    }

    private static IEnumerable<string> Definitions(Sweep sweep) => sweep.Maps.Select(map => map.Method.Definition);

    private Sweep Read(string method, string keys) =>
        SweepFile.Read(
            folder.Write("sweep.toml", $"[[map]]\nname = 'map'\nmethod = '{method}'\nm0 = 0.5\nenergy = 0\n{keys}"),
            MethodCatalog.Standard
        );
}
