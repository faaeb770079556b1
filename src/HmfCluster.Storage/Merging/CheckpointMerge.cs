using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Merging;

/// <summary>
/// One checkpoint from several. Every result of every definition is kept, and the inputs are only read.
/// </summary>
internal sealed class CheckpointMerge
{
    private readonly List<StoredMap> maps = [];
    private readonly Dictionary<string, Dictionary<GridPoint, PointResult>> results = [];
    private readonly List<string[]> conflicts = [];

    /// <summary>How many results differed from one that was already there.</summary>
    public int Conflicts => conflicts.Count / 2;

    /// <summary>The table that has both rows of each conflict; null if there was none.</summary>
    public string? ConflictsPath { get; private set; }

    public int Rows => results.Values.Sum(ofDefinition => ofDefinition.Count);

    /// <summary>
    /// Reads every input before it writes anything. What the output folder already holds counts as the first input.
    /// </summary>
    public ImmutableArray<MapStack> Run(
        IEnumerable<string> inputs,
        string output,
        MethodCatalog catalog,
        Action<string> warn
    )
    {
        if (File.Exists(CheckpointFile.PathIn(output)))
        {
            using var present = Checkpoint.OpenToRead(output);
            Add(present, output);
        }

        foreach (var input in inputs)
            AddWithoutTouching(input);

        var union = new MapUnion(catalog).Of(maps, warn);
        ImmutableArray<MapStack> merged =
        [
            .. union.Select(map => CheckpointReader.ResultsOf(map, ResultsOf, output, catalog)),
        ];
        using var writer = CheckpointWriter.Open(output, warn);
        WriteConflicts(output);
        writer.Store(
            union,
            results.Select(pair => (pair.Key, pair.Value)),
            new([.. merged.Select(ProgressOf)], [], null)
        );
        foreach (var save in inputs.SelectMany(input => SaveFolder.Files(input)))
            CarryAlong(save, writer.Saves, warn);
        writer.Finish();
        return merged;
    }

    private static void CarryAlong(string save, SaveFolder merged, Action<string> warn)
    {
        try
        {
            using var source = File.OpenRead(save);
            merged.Put(source.Length, source.CopyTo);
        }
        catch (IOException e)
        {
            warn($"The save {save} was not carried along: {e.Message}");
        }
    }

    /// <summary>A point that lacks any of its realisations counts as lacking all.</summary>
    private static MapProgress ProgressOf(MapStack map)
    {
        long Count(Func<MapRow, bool> holds) =>
            map.Slices.Sum(slice => slice.Rows.LongCount(holds) * slice.Map.Method.MemberCount);

        var failed = Count(row => row.Result?.Status == PointStatus.Failed);
        return new(map.Name, Total: Count(_ => true), Done: Count(row => row.Result is not null) - failed, failed);
    }

    private Dictionary<GridPoint, PointResult> ResultsOf(string definition) =>
        results.GetValueOrDefault(definition) ?? [];

    private void AddWithoutTouching(string folder)
    {
        try
        {
            using var checkpoint = CheckpointReader.OpenStarted(folder, mayRollBack: false);
            Add(checkpoint, folder);
        }
        catch (HalfCommitException)
        {
            AddCopyOf(folder);
        }
    }

    /// <summary>A killed sweep's last commit is undone in a copy.</summary>
    private void AddCopyOf(string folder)
    {
        var copy = Directory.CreateTempSubdirectory("hmf-merge-");
        try
        {
            foreach (var path in Directory.EnumerateFiles(folder, "checkpoint*.db*"))
            {
                // Not File.Copy, which would keep a read-only file read-only.
                using var source = File.OpenRead(path);
                AtomicFile.Write(Path.Combine(copy.FullName, Path.GetFileName(path)), source.CopyTo);
            }

            using var checkpoint = CheckpointReader.OpenStarted(copy.FullName);
            Add(checkpoint, folder);
        }
        finally
        {
            copy.Delete(recursive: true);
        }
    }

    private void Add(Checkpoint checkpoint, string folder)
    {
        maps.AddRange(checkpoint.IsEmpty ? [] : checkpoint.Maps);
        foreach (var definition in checkpoint.Definitions)
        {
            results.TryAdd(definition, []);
            foreach (var (point, result) in checkpoint.Results(definition))
                Add(definition, point, result, folder);
        }
    }

    /// <summary>A failure is no result, and conflicts with nothing.</summary>
    private void Add(string definition, GridPoint point, PointResult result, string folder)
    {
        var kept = results[definition].GetValueOrDefault(point);
        if (kept?.Status is null or PointStatus.Failed)
        {
            results[definition][point] = result;
        }
        else if (result.Status != PointStatus.Failed && result != kept)
        {
            conflicts.Add(["kept", .. MapTable.Cells(point, kept), "", definition, kept.Own.ToJson()]);
            conflicts.Add([
                "set aside",
                .. MapTable.Cells(point, result),
                CsvFile.Cell(folder),
                definition,
                result.Own.ToJson(),
            ]);
        }
    }

    /// <summary>An earlier merge's table stays, as it may have the only copy of a row.</summary>
    private void WriteConflicts(string output)
    {
        if (conflicts.Count == 0)
            return;
        ConflictsPath = Numbering.FirstFreePath(number => $"{Path.Combine(output, "conflicts", "merge-")}{number}.csv");
        CsvFile.Write(ConflictsPath, ["fate", .. MapTable.Columns, "folder", "definition", "own"], conflicts);
    }
}
