using HmfCluster.Core;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.DataFiles;

/// <summary>The headers of releases 1.2 and 1.3. Scripts read columns by number, so these never change.</summary>
public sealed class HeaderTests
{
    private const string First = "m0,energy,m_qss,m_std,error,energy_drift,status,note,";
    private const string State = "state,m_net,m_abs,m_abs_error,m2_abs,temperature,kurtosis";

    [Theory]
    [InlineData("lo", "", First + State)]
    [InlineData("nlo", "", First + State)]
    [InlineData("moments", "", First + State)]
    [InlineData("vlasov", "", First + State)]
    [InlineData("vlasov-grid", "", First + State)]
    [InlineData("vlasov-markers", "", First + State)]
    [InlineData("equilibrium", "", First + State)]
    [InlineData("pendula", "", First + State)]
    [InlineData("lynden-bell", "", First + State + ",beta,alpha")]
    [InlineData("n-body", "", First + "lifetime,lifetime_error," + State + ",m_net_error")]
    [InlineData(
        "n-body",
        "vary = { particles = [10, 20] }",
        First + "lifetime,lifetime_error,particles," + State + ",m_net_error"
    )]
    [InlineData("equilibrium", "vary = { coupling = [1, 2] }", First + "coupling," + State + ",m2_net,m2_abs_error")]
    [InlineData("linear", "", First + State + ",growth_rate,frequency,growth_rate_2,frequency_2")]
    public void A_table_has_the_columns_of_release_1_2_and_any_new_ones_after_them(
        string method,
        string keys,
        string header
    )
    {
        using var shop = new Workshop();
        shop.Run($"[[map]]\nname = 'a'\nmethod = '{method}'\nm0 = [0.5]\nenergy = [0]\n{keys}", "out", batches: 0);

        Assert.Equal($"a: {header}", shop.Tables("out")[0]);
    }

    [Theory]
    [InlineData("vlasov", "drive = 0.1", "m_mean,work", "work_error")]
    [InlineData(
        "vlasov-grid",
        "drive = 0.1\nmeasure = 'frequency'\nvary.coupling = [1, 2]",
        "m_mean,work,frequency,frequency_error,amplitude,m2_net,m2_abs_error",
        "work_error"
    )]
    [InlineData(
        "n-body",
        "drive = 0.1\ncoupling_2 = 1\nmeasure = ['frequency', 'lyapunov', 'diffusion']",
        "m2_net,m2_abs_error,m_mean,work,frequency,frequency_error,amplitude,"
            + "lyapunov,lyapunov_error,diffusion_exponent",
        "m_net_error,m_mean_error,work_error,diffusion_exponent_error"
    )]
    public void New_errors_come_after_every_column_of_release_1_3(string method, string keys, string old, string added)
    {
        using var shop = new Workshop();
        shop.Run($"[[map]]\nname = 'a'\nmethod = '{method}'\nm0 = [0.5]\nenergy = [0]\n{keys}", "out", batches: 0);

        Assert.EndsWith($",{State},{old},{added}", shop.Tables("out")[0]);
    }

    [Theory]
    [InlineData("nlo", "t,m,energy,I_2_0,I_1_1,I_0_2,I_4_0,I_3_1,I_2_2,I_1_3,I_0_4")]
    [InlineData("vlasov", "t,m,energy,mass,m_markers,m2,temperature,kurtosis,casimir_2,casimir_3")]
    [InlineData("vlasov-grid", "t,m,energy,mass,m2,temperature,kurtosis,casimir_2,casimir_3")]
    [InlineData("vlasov-markers", "t,m,energy,mass,m2,temperature,kurtosis")]
    [InlineData("n-body", "t,m,m_spread,m2,temperature,kurtosis,mx,my")]
    public void A_series_has_the_columns_of_release_1_2(string method, string header)
    {
        var trace = Method.Create(method, method == "nlo" ? [] : [("t_max", 1)]).Trace(new(0.5m, 0));

        Assert.Equal(header, string.Join(',', trace.Series.Select(column => column.Name)));
    }
}
