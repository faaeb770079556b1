using static HmfCluster.Core.Tests.NBody.Ensembles;

namespace HmfCluster.Core.Tests.Physics;

/// <summary>A drive is a field, of either sign.</summary>
public class SignedDriveTests
{
    private static readonly (string, Setting)[] ShortWindow = [("t_max", 12), ("average_from", 4)];

    /// <summary>Its realisations differ between two points, so <c>n-body</c> has tests of its own.</summary>
    [Theory]
    [InlineData("vlasov", true)]
    [InlineData("vlasov-markers", true)]
    [InlineData("vlasov-grid", true)]
    [InlineData("equilibrium", true)]
    [InlineData("linear", true)]
    [InlineData("pendula", false)]
    [InlineData("lynden-bell", false)]
    public void A_random_quench_is_its_shifted_point_in_every_column(string name, bool takesCouplings)
    {
        var random = new Random(38);
        for (var trial = 0; trial < 8; trial++)
        {
            var (before, after) = (Draw(random, 0, 1), Draw(random, 0, 1));
            var m0 = name == "linear" ? Draw(random, 0, 0.01) : Draw(random, 0.1, 0.8);
            var point = new GridPoint(m0, Draw(random, 0.3, 0.6));
            (string, Setting)[] keys =
            [
                .. name.StartsWith("vlasov", StringComparison.Ordinal) ? ShortWindow : [],
                .. takesCouplings && trial % 2 == 1 ? Couplings(random) : [],
            ];

            var quenched = Method.Create(
                name,
                [("field", (double)before), ("drive", (double)(after - before)), .. keys]
            );
            var shifted = Method.Create(name, [("field", (double)after), .. keys]);

            AssertAlike(shifted, shifted.Solve(new(m0, point.Energy - (after - before) * m0)), quenched.Solve(point));
        }
    }

    [Fact]
    public void A_random_quench_of_own_particles_is_their_run_in_that_field()
    {
        var random = new Random(39);
        for (var trial = 0; trial < 8; trial++)
        {
            var (theta, p) = Particles(random);
            var (before, after) = ((double)Draw(random, 0, 1), (double)Draw(random, 0, 1));
            (string, Setting)[] keys = [.. ShortWindow, .. Couplings(random)];
            var shifted = Ensemble([("field", after), .. keys]);

            var quenched = Ensemble([("field", before), ("drive", after - before), .. keys]);

            AssertAlike(shifted, shifted.SolveFrom(theta, p), quenched.SolveFrom(theta, p));
        }
    }

    [Fact]
    public void Reversing_a_random_drive_is_turning_the_particles_by_pi()
    {
        var random = new Random(40);
        for (var trial = 0; trial < 8; trial++)
        {
            var (theta, p) = Particles(random);
            var drive = (double)Draw(random, -1, 1);
            (string, Setting)[] keys = [.. ShortWindow, .. Couplings(random), ("drive_frequency", trial % 3)];
            var method = Ensemble([("drive", drive), .. keys]);

            var turned = Ensemble([("drive", -drive), .. keys]).SolveFrom([.. theta.Select(one => one + Math.PI)], p);

            AssertAlike(method, method.SolveFrom(theta, p), Reversed(turned));
        }
    }

    /// <summary>A turn leaves a homogeneous start as it is, but for its seed.</summary>
    [Theory]
    [InlineData("vlasov", 0.005)]
    [InlineData("vlasov-markers", 0.005)]
    [InlineData("vlasov-grid", 0.005)]
    [InlineData("equilibrium", 1e-9)]
    [InlineData("lynden-bell", 1e-9)]
    [InlineData("linear", 1e-9)]
    public void Reversing_a_random_quench_of_a_homogeneous_start_reverses_m(string name, double tolerance)
    {
        var random = new Random(41);
        var keys = name.StartsWith("vlasov", StringComparison.Ordinal) ? ShortWindow : [];
        for (var trial = 0; trial < 4; trial++)
        {
            var drive = (double)Draw(random, 0.1, 1);
            var point = new GridPoint(0, Draw(random, 0.2, 0.6));
            var method = Method.Create(name, [("drive", drive), .. keys]);

            var reversed = Method.Create(name, [("drive", -drive), .. keys]).Solve(point);

            AssertAlike(method, method.Solve(point), Reversed(reversed), tolerance);
        }
    }

    [Fact]
    public void A_quench_to_a_negative_field_has_the_lifetime_of_a_positive_one()
    {
        var method = Ensemble(("particles", 300), ("follow_until", 1e5), ("drive", -0.3), ("realisations", 32));

        Assert.Equal(1700, method.Solve(new(0, 0.3m)).Column("lifetime").Value, 600.0);
    }

    [Fact]
    public void A_quench_works_on_the_component_of_m_along_the_field()
    {
        var (theta, p) = Particles(new(1), around: Math.PI);
        (string, Setting)[] keys = [("follow_until", 600), ("t_max", 1)];

        // The note of a state that is too near equilibrium names its m.
        var note = Ensemble([("drive", 0.3), .. keys]).SolveFrom(theta.AsSpan(0, 6), p.AsSpan(0, 6)).Note;

        Assert.Contains("equilibrium (m = ", note);
        Assert.Equal(Ensemble([("field", 0.3), .. keys]).SolveFrom(theta.AsSpan(0, 6), p.AsSpan(0, 6)).Note, note);
    }

    [Fact]
    public void Free_pendula_in_a_drive_may_drift_as_much_as_in_a_field() =>
        Assert.Equal(
            PointStatus.Ok,
            Method.Create("vlasov-markers", ("coupling", 0), ("drive", 1)).Solve(new(0.5m, 0)).Status
        );

    private static decimal Draw(Random random, double low, double high) =>
        (decimal)Math.Round(low + (high - low) * random.NextDouble(), 3);

    private static (string, Setting)[] Couplings(Random random) =>
        [("coupling", (double)Draw(random, -0.5, 1)), ("coupling_2", (double)Draw(random, -0.3, 0.5))];

    private static (double[] Theta, double[] P) Particles(Random random, double? around = null)
    {
        var centre = around ?? Math.Tau * random.NextDouble();
        return (
            [.. Enumerable.Range(0, 300).Select(_ => centre + 3 * (random.NextDouble() - 0.5))],
            [.. Enumerable.Range(0, 300).Select(_ => 3 * (random.NextDouble() - 0.5))]
        );
    }

    private static PointResult Reversed(PointResult result) => result.Replacing("m_mean", -result.Column("m_mean"));

    private static void AssertAlike(Method method, PointResult expected, PointResult found, double tolerance = 2e-4)
    {
        Assert.Equal(expected.Status, found.Status);
        Assert.All(method.Layout.NumberColumns, column =>
            Assert.Equal(column.ValueIn(expected) ?? double.NaN, column.ValueIn(found) ?? double.NaN, tolerance)
        );
    }
}
