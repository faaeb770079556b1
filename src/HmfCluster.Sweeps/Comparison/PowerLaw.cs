namespace HmfCluster.Sweeps.Comparison;

/// <summary>y = Factor · x^Exponent.</summary>
internal sealed record PowerLaw(double Factor, double Exponent, double ExponentError)
{
    /// <summary>
    /// A weighted straight line through the logarithms of positive values with positive errors. If the points scatter
    /// more than their errors allow, the exponent's error grows to match. Null for fewer than three points.
    /// </summary>
    public static PowerLaw? Fit(IEnumerable<(double X, double Y, double Error)> points)
    {
        var logs = points
            .Select(point => (X: Math.Log(point.X), Y: Math.Log(point.Y), Weight: Square(point.Y / point.Error)))
            .ToList();
        if (logs.Count < 3)
            return null;

        var weight = logs.Sum(point => point.Weight);
        var meanX = logs.Sum(point => point.Weight * point.X) / weight;
        var meanY = logs.Sum(point => point.Weight * point.Y) / weight;
        var spread = logs.Sum(point => point.Weight * Square(point.X - meanX));
        var slope = logs.Sum(point => point.Weight * (point.X - meanX) * (point.Y - meanY)) / spread;

        var chiSquared = logs.Sum(point => point.Weight * Square(point.Y - meanY - slope * (point.X - meanX)));
        var scatter = Math.Max(1, chiSquared / (logs.Count - 2));
        return new(Math.Exp(meanY - slope * meanX), slope, Math.Sqrt(scatter / spread));
    }

    public double At(double x) => Factor * Math.Pow(x, Exponent);

    private static double Square(double x) => x * x;
}
