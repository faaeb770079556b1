using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// One of several shares of a sweep's base grids, counted from 1. A share depends on the sweep alone, so that jobs
/// which never meet agree on it.
/// </summary>
internal sealed record Part(int Number, int Count)
{
    public const int MostParts = 10_000;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");

    /// <summary>
    /// Its points, each with the index of its method. Only methods of one kind can be weighed against each other, so
    /// each kind is shared out by itself: the dearest point first, to the part that has least.
    /// </summary>
    public HashSet<(int Method, GridPoint Point)> ShareOf(Roster roster)
    {
        HashSet<(int Method, GridPoint Point)> share = [];
        var dealt = 0;
        foreach (var kind in roster.Methods.Index().GroupBy(method => method.Item.Name))
        {
            // Of parts that have equally much, the one goes first that has waited longest.
            var loads = new PriorityQueue<int, (double Load, int Turn)>(
                Enumerable.Range(0, Count).Select(turn => ((dealt + turn) % Count, (0.0, turn - Count)))
            );
            foreach (var (index, method) in kind.OrderByDescending(method => method.Item.RelativeCost))
            {
                foreach (var point in PointsOf(roster, index))
                {
                    loads.TryDequeue(out var part, out var has);
                    loads.Enqueue(part, (has.Load + method.RelativeCost, dealt++));
                    if (part == Number - 1)
                        share.Add((index, point));
                }
            }
        }

        return share;
    }

    /// <summary>
    /// Neighbours cost alike, so they go to different parts. Each round of them starts elsewhere, or a part could get
    /// the same energies in every column.
    /// </summary>
    private IEnumerable<GridPoint> PointsOf(Roster roster, int method) =>
        roster
            .MapsOfMethod[method]
            .Select(map => roster.Maps[map])
            .SelectMany(map => map.BasePoints.Where(map.IsPhysical))
            .Distinct()
            .Chunk(Count)
            .SelectMany(
                (round, number) =>
                {
                    var first = (int)(Spread.Place(number) * round.Length);
                    return round[first..].Concat(round[..first]);
                }
            );
}
