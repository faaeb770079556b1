using System.Collections.Concurrent;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Actors.Slots;

/// <summary>The methods that a node has learnt from its tiles. It forgets them, so its memory does not grow.</summary>
internal sealed class KnownMethods(MethodCatalog catalog, int slots)
{
    /// <summary>A method keeps the tables that it builds, so the slots share the latest ones.</summary>
    public const int MostShared = 64;

    private readonly ConcurrentDictionary<string, Method> shared = [];
    private readonly Method?[] lastOfSlot = new Method?[slots];

    public int SharedCount => shared.Count;

    /// <summary>A tile has no definition if its method is that of the slot's last tile.</summary>
    /// <exception cref="InputException">This hmf cannot build it.</exception>
    public Method For(Tile tile)
    {
        if (lastOfSlot[tile.Slot.Index] is { } last && last.Key == tile.Method)
            return last;
        if (shared.Count >= MostShared)
            shared.Clear();
        return lastOfSlot[tile.Slot.Index] = shared.GetOrAdd(tile.Method, _ => Build(tile.Definition));
    }

    private Method Build(string definition)
    {
        var method = MethodDefinition.FromJson(definition) is { } parsed ? catalog.Build(parsed).Method : null;
        return method?.Definition == definition
            ? method
            : throw new InputException("a worker does not understand these settings; install the seed's hmf on it");
    }
}
