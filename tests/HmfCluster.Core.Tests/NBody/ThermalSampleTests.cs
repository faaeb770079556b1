namespace HmfCluster.Core.Tests.NBody;

public class ThermalSampleTests
{
    /// <summary>At the critical energy, ⟨|m|⟩ tends to 0.6914 (1.25 N)^(−1/4). Independent angles give less.</summary>
    [Theory]
    [InlineData(1600)]
    [InlineData(10_000)]
    public void A_critical_sample_has_the_fluctuations_of_equilibrium(int particles)
    {
        var result = Started(0.25m, particles, realisations: 600);

        Assert.Equal(1, result.MQss.Value / (0.6914 * Math.Pow(1.25 * particles, -0.25)), 0.05);
    }

    /// <summary>Above the transition, mₓ and m_y are Gaussian with N⟨m²⟩ = 1 / (1 − K/2T).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(-3)]
    public void A_homogeneous_sample_fluctuates_as_its_coupling_allows(double coupling)
    {
        var expected = Math.Sqrt(Math.PI / 4 / 2000 / (1 - coupling / 2));

        var result = Started(0.5m, 2000, realisations: 600, ("coupling", coupling));

        Assert.Equal(1, result.MQss.Value / expected, 0.06);
    }

    [Theory]
    [InlineData(2, -0.4999)]
    [InlineData(3, 0.25)]
    [InlineData(1000, -0.5)]
    [InlineData(1000, 100)]
    public void Few_particles_and_extreme_energies_have_a_sample(int particles, double energy)
    {
        var result = Started((decimal)energy, particles, realisations: 20);

        Assert.InRange(result.MQss.Value, Math.Sqrt(Math.Max(0, -2 * energy)) - 1e-4, 1);
    }

    /// <summary>The window ends before the dynamics can supply what the start lacks.</summary>
    private static PointResult Started(
        decimal energy,
        int particles,
        int realisations,
        params (string, Setting)[] keys
    ) =>
        Ensembles
            .Ensemble([
                ("family", "equilibrium"),
                ("particles", particles),
                ("realisations", realisations),
                ("average_from", 0),
                ("t_max", 0.1),
                .. keys,
            ])
            .Solve(new(0, energy));
}
