namespace HmfCluster.Core.Tests.Methods;

/// <summary>
/// These values are the program's own, and say nothing of accuracy. They catch a change that moves results while checkpoints and
/// workers still take it for the old numerics: raise the method's version, and then renew its row.
/// </summary>
public class NumericsVersionTests
{
    [Theory]
    [InlineData("lo", 1, 0.612219998267)]
    [InlineData("nlo", 1, 0.567338352537)]
    [InlineData("moments", 1, 0.547103418591)]
    [InlineData("lynden-bell", 1, 0.539499126328)]
    [InlineData("vlasov-grid", 1, 0.537928260320)]
    [InlineData("vlasov-markers", 1, 0.538068230233)]
    public void Results_move_only_with_the_numerics_version(string name, int version, double mQss)
    {
        var method = Method.Create(name);
        Assert.Equal(version, method.Kind.NumericsVersion);
        Assert.Equal(mQss, method.MQss(0.6m, 0.05m), 1e-11);
    }
}
