using System.Globalization;
using System.Text.RegularExpressions;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Merging;

/// <summary>A folder that is merged: its last sweep, which part of it that is if any, and when it last ran.</summary>
internal sealed partial record MergeInput(
    string Folder,
    ImmutableArray<StoredMap> Maps,
    Part? Part,
    DateTimeOffset Written
)
{
    /// <summary>When the sweep file that it ran was changed, if that is known.</summary>
    public DateTimeOffset? SweepEdited { get; init; }

    /// <summary>Every definition that has ever been run there.</summary>
    public ImmutableHashSet<string> Definitions { get; init; } = [];

    /// <summary>Of the base grids of its sweep.</summary>
    public long PointCount => Maps.Sum(map => (long)map.M0.Count * map.Energy.Count * map.ResultKeys.Count());

    public static MergeInput Read(string folder, Checkpoint checkpoint)
    {
        var (progress, written) = checkpoint.Progress;
        return new(folder, checkpoint.Maps, progress.Part ?? PartInName(folder), written)
        {
            SweepEdited = progress.SweepEdited,
            Definitions = [.. checkpoint.Definitions],
        };
    }

    /// <summary>Maps keep their names when their sweep file is edited.</summary>
    public bool SharesNameWith(ImmutableArray<StoredMap> maps) =>
        Maps.Select(map => map.Name).Intersect(maps.Select(map => map.Name), StringComparer.OrdinalIgnoreCase).Any();

    /// <summary>Release 1.2 left no other trace of a part than its folder's default name.</summary>
    private static Part? PartInName(string folder)
    {
        var match = DefaultName().Match(Paths.Full(folder));
        int Number(int group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
        return match.Success && Number(1) <= Number(2) ? new(Number(1), Number(2)) : null;
    }

    [GeneratedRegex("-part-([1-9][0-9]{0,4})-of-([1-9][0-9]{0,4})$")]
    private static partial Regex DefaultName();
}
