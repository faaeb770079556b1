using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace HmfCluster.Core.Tests.Measurements;

public class SeriesTests
{
    private static readonly GridPoint Point = new(0.9m, 0.3m);

    /// <summary>A flow's own series is not interpolated: each row has a short step of its own.</summary>
    [Theory]
    [InlineData("vlasov", 50)]
    [InlineData("vlasov-markers", 20.000001)]
    [InlineData("vlasov-markers", 59.999)]
    [InlineData("vlasov-grid", 0)]
    [InlineData("n-body", 50)]
    public void The_kept_series_is_that_of_the_point(string name, double from)
    {
        (string, Setting)[] keys = [("t_max", 60), ("average_from", from), ("series_every", 0.3)];

        var method = Method.Create(name, [("measure", "series"), .. keys]);

        var own = method.SolveWithHistory(Point);

        var kept = own.Result.FurtherColumns.Series;
        Assert.Equal(201, kept.Length);
        Assert.Equal(Enumerable.Range(0, 201).Select(row => (double)(row * 0.3m)), own.Times);
        Assert.Contains(method.Trace(Point).Series.Where(column => column.Name is "m" or "m_markers"), column =>
            column.Values.Zip(kept).All(row => Math.Abs(row.First - row.Second) <= 0.002)
        );
    }

    [Theory]
    [InlineData(0.4, -0.05)]
    [InlineData(0.7, 0.4)]
    public void The_kept_series_of_vlasov_swings_as_its_row_says(double m0, double energy)
    {
        var result = Method.Create("vlasov", ("measure", "series")).Solve(new((decimal)m0, (decimal)energy));

        Assert.InRange(result.FurtherColumns.Series.Skip(500).StandardDeviation() / result.MStd.Value, 0.75, 1.5);
    }

    [Fact]
    public void The_note_says_from_when_the_solvers_part()
    {
        var trace = Method.Create("vlasov", ("measure", "series")).Trace(new(0.7m, 0.4m));

        var gaps = trace.Column("m").Zip(trace.Column("m_markers"), (one, other) => Math.Abs(one - other)).ToList();
        var from = trace.Column("t")[gaps.FindIndex(gap => gap > 0.03)];
        Assert.Contains(Invariant($"part from t = {from}, and differ by up to {gaps.Max():G2}"), trace.Result.Note);
    }

    [Theory]
    [InlineData("vlasov-markers")]
    [InlineData("n-body")]
    public void The_rows_follow_a_fast_drive_or_the_note_says_that_they_cannot(string name)
    {
        var method = Method.Create(name, ("drive", 5), ("drive_frequency", 10), ("t_max", 10), ("measure", "series"));

        var history = method.SolveWithHistory(Point);

        Assert.Equal(0.125, history.Times[1]);
        Assert.Contains("rows 0.5 apart alias", history.Result.Note);
    }

    /// <summary>From one angle, with a waterbag in p up to √3, |m| is |sinc √3 t|.</summary>
    [Fact]
    public void The_even_rows_of_free_particles_are_values_and_not_means()
    {
        var method = Method.Create(
            "n-body",
            ("coupling", 0),
            ("particles", 1_000_000),
            ("realisations", 1),
            ("t_max", 30),
            ("average_from", 0),
            ("series_every", 0.7)
        );

        var history = method.SolveWithHistory(new(1, 0.5m));

        Assert.All(history.Times.Zip(history.Magnetisation).Skip(1), row =>
            Assert.Equal(Math.Abs(Math.Sin(Math.Sqrt(3) * row.First) / (Math.Sqrt(3) * row.First)), row.Second, 0.003)
        );
    }

    [Fact]
    public void Sparse_rows_are_some_of_the_dense_ones()
    {
        ImmutableArray<double> Rows(double every) =>
            Method.Create("n-body", ("particles", 100), ("series_every", every)).SolveWithHistory(Point).Magnetisation;

        Assert.Equal(Rows(0.5).Where((_, row) => row % 100 == 0), Rows(50));
    }

    [Fact]
    public void A_jump_of_the_field_does_not_ring()
    {
        var shape = new Setting.Table([(30, 0), (30, 1)]);

        var field = Method
            .Create("n-body", ("drive", 1), ("drive_shape", shape), ("t_max", 60))
            .Trace(Point)
            .Column("field");

        Assert.All(field, value => Assert.InRange(value, -1e-12, 1 + 1e-12));
    }

    [Fact]
    public void A_wave_of_six_samples_a_period_is_resampled_within_a_thousandth()
    {
        var resampler = new Resampler(columns: 1);
        for (var step = 0; step < 20; step++)
            resampler.Add(step, [Math.Sin(step)]);

        Assert.Equal(16, resampler.Ready);
        Assert.Equal(Math.Sin(15.5), resampler.At(15.5, 0), 1e-3);
    }

    [Theory]
    [InlineData("vlasov", "lyapunov", 0.5, 300, "only n-body can measure lyapunov")]
    [InlineData("vlasov-grid", "diffusion", 0.5, 300, "only n-body can measure diffusion")]
    [InlineData("vlasov", "series", 400, 300, "at most t_max")]
    [InlineData("n-body", "series", 0.5, 1e7, "raise series_every")]
    public void What_cannot_be_measured_is_refused(string name, string measure, double every, double tMax, string why)
    {
        var built = MethodCatalog.Standard.Build(
            name,
            [("measure", measure), ("series_every", every), ("t_max", tMax)]
        );

        Assert.Contains(why, Assert.Single(built.Errors).Message);
    }

    [Fact]
    public void The_default_spacing_is_no_part_of_the_definition() =>
        Assert.Equal(Method.Create("n-body").Definition, Method.Create("n-body", ("series_every", 0.5)).Definition);
}
