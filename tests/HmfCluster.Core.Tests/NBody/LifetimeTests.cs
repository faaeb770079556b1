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

    private static PointResult Of(params double?[] crossings)
    {
        var inWindow = PointResult.Of(0.02, 0.01);
        return Lifetime.AddTo(
            inWindow,
            [.. crossings.Select(crossing => inWindow.With(Lifetime.Crossing, crossing))],
            NBodySettings.Read(new([("follow_until", 5000)])),
            Ensembles.Homogeneous
        );
    }
}
