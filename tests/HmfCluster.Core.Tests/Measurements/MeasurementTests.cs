using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Tests.Measurements;

/// <summary>With a measurement of ⟨p²⟩, which the kernels also add up by themselves as the temperature.</summary>
public sealed class MeasurementTests
{
    private static readonly GridPoint Point = new(0.6m, 0.05m);

    private static readonly MethodCatalog Catalog = MethodCatalog.Standard with
    {
        Measurements = [new("heat", [new("heat")], _ => new Heat())],
    };

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    [InlineData("n-body")]
    public void A_measurement_adds_a_last_column_and_a_series_and_moves_no_bit(string name)
    {
        var plain = Build(name).Trace(Point);
        var method = Build(name, ("measure", "heat"));

        var trace = method.Trace(Point);

        Assert.Equal(method.Solve(Point), trace.Result);
        Assert.Equal(plain.Result, trace.Result.Replacing("heat", null));
        Assert.Equal(plain.Result.Column("temperature").Value, trace.Result.Column("heat").Value, 1e-4);
        Assert.Equal([.. Build(name).Layout.AfterKeys, new("heat")], method.Layout.AfterKeys.AsEnumerable());
        Assert.Equal([.. plain.Series.Select(column => column.Name), "heat"], trace.Series.Select(one => one.Name));
        var temperature = plain.Series.Single(column => column.Name == "temperature");
        Assert.All(temperature.Values.Zip(trace.Series[^1].Values), row => Assert.Equal(row.First, row.Second, 1e-4));
    }

    [Fact]
    public void An_empty_list_is_no_part_of_the_definition() =>
        Assert.Equal(Build("n-body").Definition, Build("n-body", ("measure", Array.Empty<double>())).Definition);

    [Fact]
    public void A_definition_with_a_measurement_reads_back()
    {
        var method = Build("n-body", ("measure", "HEAT"));

        Assert.Equal(method.Definition, Catalog.Build(MethodDefinition.FromJson(method.Definition)).Method.Definition);
    }

    [Fact]
    public void An_unknown_measurement_is_named() =>
        Assert.Contains("'haet'", Assert.Single(Catalog.Build("vlasov", [("measure", "haet")]).Errors).Message);

    [Fact]
    public void A_save_holds_the_sums()
    {
        var solver = Build("n-body", ("realisation", 1), ("measure", "heat")).LongSolver;
        using var first = solver.Begin(Point, LongRuns.OnThisThread, default);
        while (first.Share < 0.5)
            first.Advance();
        using var saved = new MemoryStream();
        first.Save(saved.Write);
        saved.Position = 0;

        using var second = solver.Begin(Point, LongRuns.OnThisThread, default);
        second.Restore(saved.ReadExactly);

        Assert.Equal(solver.StateBytes, saved.Length);
        Assert.Equal(solver.Solve(Point, default), second.Finish());
    }

    private static Method Build(string name, params (string, Setting)[] keys) =>
        Catalog.Build(name, [("t_max", 10), ("average_from", 2), ("series_every", 0.5), .. keys]).Method;

    private sealed class Heat : IMeter
    {
        public double[] Sums { get; } = new double[1];

        public void See(in Instant now, IRunView run) => Sums[0] += now.Weight * Of(run);

        public ColumnValues Columns() => ColumnValues.None.With("heat", Sums[0]);

        public IEnumerable<Reading> Readings(IRunView run) => [new("heat", Of(run))];

        private static double Of(IRunView run) => run.Mean((_, p) => p * p);
    }
}
