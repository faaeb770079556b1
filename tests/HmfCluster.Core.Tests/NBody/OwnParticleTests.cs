namespace HmfCluster.Core.Tests.NBody;

public class OwnParticleTests
{
    private static readonly Method Short = Ensembles.Ensemble(("t_max", 10), ("average_from", 2));

    /// <summary>Neither a turn nor a common speed changes what happens within the beam.</summary>
    [Fact]
    public void An_asymmetric_beam_is_not_centred_and_moves_as_it_would_at_rest()
    {
        double[] theta = [.. Enumerable.Range(0, 1000).Select(k => k * k / 500_000.0)];
        double[] p = [.. Enumerable.Range(0, 1000).Select(k => k * 0.618 % 1 - 0.5)];
        var still = Short.SolveFrom(theta, p);

        var moving = Short.SolveFrom([.. theta.Select(angle => angle + 40)], [.. p.Select(speed => speed + 1)]);

        var m0 = double.Hypot(theta.Average(Math.Cos), theta.Average(Math.Sin));
        Assert.Equal(PointStatus.Ok, moving.Status);
        Assert.Equal(m0, moving.Column("m0").Value, 1e-8);
        Assert.Equal((p.Average(speed => Math.Pow(speed + 1, 2)) - m0 * m0) / 2, moving.Column("energy").Value, 1e-8);
        Assert.Equal(still.MQss.Value, moving.MQss.Value, 1e-4);
        Assert.Equal(still.Column("temperature").Value + 1 + 2 * p.Average(), moving.Column("temperature").Value, 1e-4);
        Assert.Contains("move as a whole", moving.Note);
    }

    [Fact]
    public void A_quiet_lattice_stays_far_quieter_than_a_random_sample()
    {
        double[] theta = [.. Enumerable.Range(0, 4096).Select(k => k % 64 * Math.Tau / 64)];
        double[] p = [.. Enumerable.Range(0, 4096).Select(k => (k / 64 - 31.5) / 20)];

        Assert.InRange(Short.SolveFrom(theta, p).MQss.Value, 0, 1e-5);
    }

    [Theory]
    [InlineData("vlasov", "t_max", 1, "only n-body")]
    [InlineData("n-body", "particles", 5, "there are 2")]
    [InlineData("n-body", "realisations", 8, "must be 1")]
    [InlineData("n-body", "random_seed", 1, "how to draw")]
    public void A_key_that_contradicts_own_particles_is_refused(
        string name,
        string key,
        double value,
        string message
    ) =>
        Assert.Contains(
            message,
            Assert.Throws<ArgumentException>(() => Method.Create(name, (key, value)).SolveFrom([0, 1], [0, 1])).Message
        );

    [Fact]
    public void A_missing_value_is_named()
    {
        Assert.Contains(
            "index 1",
            Assert.Throws<ArgumentException>(() => Short.SolveFrom([0, 1], [0, double.NaN])).Message
        );
        Assert.Contains("2 angles", Assert.Throws<ArgumentException>(() => Short.SolveFrom([0, 1], [0])).Message);
    }
}
