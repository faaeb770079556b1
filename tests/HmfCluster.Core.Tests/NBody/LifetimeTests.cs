using HmfCluster.Core.NBody;

namespace HmfCluster.Core.Tests.NBody;

/// <summary>The median and its error, from made-up realisations.</summary>
public class LifetimeTests
{
    [Fact]
    public void If_just_half_have_relaxed_the_last_of_them_is_a_lower_bound()
    {
        var result = Of(400, 800, null, null);

        Assert.Equal(800, result.Column("lifetime"));
        Assert.Equal(PointStatus.Doubtful, result.Status);
    }

    [Fact]
    public void Realisations_that_relax_in_one_block_leave_the_error_of_that_block() =>
        Assert.Equal(200 / Math.Sqrt(12), Of(400, 400, 400, 400).Column("lifetime_error"));

    [Fact]
    public void An_even_number_has_the_mean_of_the_middle_two() =>
        Assert.Equal(900, Of(2000, 800, 400, 1000).Column("lifetime"));

    [Fact]
    public void A_decay_to_zero_has_no_lifetime_if_noise_alone_would_hide_half_of_it()
    {
        // 100 particles never read much below 0.15.
        var inWindow = PointResult.Ok(0.25, 0.01);
        var settings = NBodySettings.Read(new([("particles", 100), ("follow_until", 5000)]));

        var result = Lifetime.AddTo(inWindow, [inWindow.With(Lifetime.Crossing, 400)], settings, new(0.9m, 0.3m));

        Assert.StartsWith("no lifetime: too near equilibrium", result.Note);
    }

    private static PointResult Of(params double?[] crossings)
    {
        var inWindow = PointResult.Ok(0.02, 0.01);
        return Lifetime.AddTo(
            inWindow,
            [.. crossings.Select(crossing => inWindow.With(Lifetime.Crossing, crossing))],
            NBodySettings.Read(new([("follow_until", 5000)])),
            Ensembles.Homogeneous
        );
    }
}
