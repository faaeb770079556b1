using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Points of one method, for one slot to solve in order.</summary>
/// <param name="Id">Rises with every tile. A slot that gets a later tile abandons the one it has.</param>
/// <param name="Slot">Where it runs.</param>
/// <param name="Method">Its key.</param>
/// <param name="Points">None in a tile that only cancels the one before.</param>
/// <param name="Budget">
/// Seconds after which the slot starts no further point and returns what it has, so a wrong size costs little.
/// </param>
/// <param name="HasSaves">Whether any of its points can go on from a save.</param>
/// <param name="Definition">That of its method. Empty if the slot has just solved a tile of that method.</param>
internal sealed record Tile(
    long Id,
    Slot Slot,
    string Method,
    ImmutableArray<GridPoint> Points,
    double Budget,
    bool HasSaves = false,
    string Definition = ""
);

/// <summary>One thread of one node. A node that comes back has a new id.</summary>
internal readonly record struct Slot(string Node, int Index);
