namespace HmfCluster.Core.Tests.Moments;

public class SideBySideTests
{
    [Theory]
    [InlineData("lo", "covariance", 0.25, 203)]
    [InlineData("lo", "damping", 0, 5)]
    [InlineData("nlo", "kurtosis_theta", 1, 203)]
    [InlineData("nlo", "kurtosis_theta", 3, 50)]
    [InlineData("moments", "order", 6, 50)]
    [InlineData("moments", "order", 12, 22)]
    [InlineData("moments", "damping", 0.05, 50)]
    public void Points_solved_together_have_the_bits_of_points_solved_alone(
        string name,
        string key,
        double value,
        int count
    )
    {
        var method = Method.Create(name, (key, value));
        var random = new Random(8);
        var points = Enumerable
            .Range(0, 10 * count)
            .Select(_ => new GridPoint(random.Next(101) / 100m, random.Next(-50, 51) / 100m))
            .Where(point => point.IsPhysical)
            .Take(count)
            .ToList();

        Assert.Equal(points.Select(point => method.Solve(point)), method.SolveTogether(points));
    }
}
