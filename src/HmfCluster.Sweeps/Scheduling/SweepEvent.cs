using HmfCluster.Core;
using HmfCluster.Sweeps.Sources;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>What the scheduler is told. News of a tile may come late, twice or never.</summary>
internal abstract record SweepEvent
{
    private SweepEvent() { }

    public sealed record NodeJoined(string Node, string Name, int Slots, bool IsSeed) : SweepEvent;

    /// <summary>
    /// The node said that it was going, or its whole machine fell silent, so its tiles are not to blame.
    /// </summary>
    public sealed record NodeLeft(string Node) : SweepEvent;

    public sealed record NodeLost(string Node) : SweepEvent;

    /// <summary>Results for the tile's first points: for all, unless the budget ran out.</summary>
    public sealed record TileSolved(Slot Slot, long Tile, ImmutableArray<PointResult> Results, double Seconds)
        : SweepEvent;

    /// <summary>
    /// The answer to a tile that was sent again and is still being solved, with the points done if its method says.
    /// </summary>
    /// <remarks>The seconds are those that these points took, also before a save that the slot went on from.</remarks>
    public sealed record TileUnderway(Slot Slot, long Tile, double PointsDone = 0, double Seconds = 0) : SweepEvent;

    /// <summary>So much of a point is now on the seed's disk.</summary>
    public sealed record PointSaved(string Method, GridPoint Point, double Share) : SweepEvent;

    /// <summary>More work for an open sweep.</summary>
    public sealed record SourceAdded(Source Source) : SweepEvent;

    /// <summary>No more sources will come.</summary>
    public sealed record SweepClosed : SweepEvent;

    /// <summary>The answer to <see cref="SweepCommand.Recall"/>: the results that there are, and the saves.</summary>
    public sealed record Recalled(Batch Batch, ImmutableArray<SolvedPoint> Found, ImmutableArray<PointSaved> Saves)
        : SweepEvent;

    public sealed record TimePassed : SweepEvent;
}
