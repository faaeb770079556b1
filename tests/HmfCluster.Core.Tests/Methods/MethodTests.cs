using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tests.Methods;

public class MethodTests
{
    public static TheoryData<string> Names => [.. MethodCatalog.Standard.Kinds.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Negative_kinetic_energy_is_unphysical(string name) =>
        Assert.Equal(PointResult.Unphysical, Method.Create(name).Solve(new(0.5m, -0.125000000001m)));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_trace_has_exactly_the_result_of_a_solve(string name) =>
        Assert.Equal(Method.Create(name).Solve(new(0.6m, 0.05m)), Method.Create(name).Trace(new(0.6m, 0.05m)).Result);

    [Theory]
    [InlineData("vlasov")]
    [InlineData("nlo")]
    public void A_history_runs_from_m0_to_the_result(string name)
    {
        var history = Method.Create(name).SolveWithHistory(new(0.7m, -0.15m));
        Assert.Equal(Method.Create(name).Solve(new(0.7m, -0.15m)), history.Result);
        Assert.Equal(Enumerable.Range(0, history.Magnetisation.Length).Select(i => 0.5 * i), history.Times);
        Assert.Equal(0.7, history.Magnetisation[0], 1e-5);
        Assert.Equal(history.Result.MQss.Value, history.Magnetisation[^1], 0.005);
    }

    [Fact]
    public void A_method_without_dynamics_has_an_empty_history() =>
        Assert.Empty(Method.Create("lynden-bell").SolveWithHistory(new(0.7m, -0.15m)).Times);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_definition_rebuilds_its_method(string name)
    {
        var definition = Method.Create(name).Definition;
        Assert.Equal(definition, MethodCatalog.Standard.Build(MethodDefinition.FromJson(definition)).Method.Definition);
    }

    [Theory]
    [InlineData("nlo")]
    [InlineData("vlasov")]
    [InlineData("vlasov-grid")]
    [InlineData("vlasov-markers")]
    [InlineData("n-body")]
    public void A_solve_can_be_cancelled(string name) =>
        Assert.Throws<OperationCanceledException>(() =>
            Method.Create(name).Solve(new(0.5m, 0), new CancellationToken(true))
        );

    [Fact]
    public void The_spelling_of_a_definition_is_fixed_because_checkpoints_hold_it() =>
        Assert.Equal(
            """{"method": "nlo", "numerics": 3,"""
                + """ "settings": {"damping": [0.11, 0.036], "kurtosis_p": 3, "kurtosis_theta": 1}}""",
            Method.Create("nlo").Definition
        );

    [Fact]
    public void Spellings_of_one_start_share_a_definition() =>
        Assert.Equal(
            Method.Create("vlasov-grid", ("family", "gaussian-waterbag")).Definition,
            Method.Create("Vlasov-Grid", ("THETA_SHAPE", "Gaussian"), ("dt", 0.1)).Definition
        );

    [Fact]
    public void A_tables_content_is_part_of_the_definition()
    {
        static Method Peaked(double peak) =>
            Method.Create("moments", ("p_table", new[] { (-1.0, 1.0), (0, peak), (1, 1) }));
        Assert.NotEqual(Peaked(2).Definition, Peaked(2.000001).Definition);
        var received = MethodCatalog.Standard.Build(MethodDefinition.FromJson(Peaked(2).Definition)).Method;
        Assert.Equal(Peaked(2).Solve(new(0.8m, -0.1m)), received.Solve(new(0.8m, -0.1m)));
    }

    [Fact]
    public void All_faults_come_at_once_with_the_nearest_names()
    {
        var errors = MethodCatalog
            .Standard.Build("vlasov-grid", [("famly", "x"), ("p_shape", "gausian"), ("n_p", 33), ("dt", "fast")])
            .Errors;
        Assert.Equal(["dt", "famly", "n_p", "p_shape"], errors.Select(error => error.Key).Order());
        Assert.Contains(errors, error => error.Message.Contains("did you mean 'family'"));
        Assert.Contains(errors, error => error.Message.Contains("did you mean 'gaussian'"));
    }

    [Theory]
    [InlineData("vlasov-grid", "dt", 0, "dt must be between")]
    [InlineData("vlasov-grid", "dt", -1, "dt must be between")]
    [InlineData("vlasov-grid", "dt", double.NaN, "dt must be between")]
    [InlineData("vlasov-grid", "dt", 1e-5, "steps; the limit")]
    [InlineData("vlasov-grid", "n_theta", 1e9, "n_theta must be between")]
    [InlineData("vlasov-grid", "p_max", 0.05, "at least dt")]
    [InlineData("vlasov-markers", "markers", 1000.5, "whole number")]
    [InlineData("vlasov-markers", "markers", double.PositiveInfinity, "markers must be between")]
    [InlineData("vlasov-markers", "average_from", 300, "below t_max")]
    [InlineData("vlasov-markers", "max_markers", 1e5, "without a tolerance")]
    [InlineData("vlasov", "max_level", 8, "between 1 and 7")]
    [InlineData("vlasov", "tolerance", 0, "tolerance must be between")]
    [InlineData("vlasov", "markers", 4096, "unknown vlasov key")]
    [InlineData("moments", "order", 7, "multiple of 2")]
    [InlineData("moments", "order", 14, "between 2 and 12")]
    [InlineData("lo", "damping", -0.1, "damping must be between")]
    [InlineData("nlo", "covariance", 0.25, "unknown nlo key")]
    public void A_bad_value_is_refused_by_name(string name, string key, double value, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Method.Create(name, (key, value))).Message);

    [Fact]
    public void Too_many_cells_are_refused() =>
        Assert.Contains(
            "cells; the limit",
            Assert
                .Throws<ArgumentException>(() => Method.Create("vlasov-grid", ("n_theta", 16384), ("n_p", 32768)))
                .Message
        );
}
