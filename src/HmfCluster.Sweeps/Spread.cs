namespace HmfCluster.Sweeps;

/// <summary>Ways to take a fair sample of a list.</summary>
internal static class Spread
{
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>A place from 0 to 1 for each index. Those of any run of indices are spread evenly.</summary>
    public static double Place(int index) => index * GoldenRatio % 1;

    /// <summary>All the items if they are few, or else this many at even steps from the first to the last.</summary>
    public static IReadOnlyList<T> AtMost<T>(int most, IReadOnlyList<T> items) =>
        items.Count <= most
            ? items
            : [.. Enumerable.Range(0, most).Select(i => items[(int)Math.Round(i * (items.Count - 1.0) / (most - 1))])];
}
