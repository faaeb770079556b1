using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.Saves;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Merging;

/// <summary>
/// One checkpoint from several. Every result of every definition is kept, and the inputs are only read.
/// </summary>
internal sealed class CheckpointMerge
{
    private readonly List<MergeInput> inputs = [];
    private readonly Dictionary<string, Dictionary<GridPoint, PointResult>> results = [];
    private readonly List<string[]> conflicts = [];
    private OlderKeys olderKeys = new([]);

    /// <summary>How many results differed from one that was already there.</summary>
    public int Conflicts => conflicts.Count / 2;

    /// <summary>The table that has both rows of each conflict; null if there was none.</summary>
    public string? ConflictsPath { get; private set; }

    public int Rows => results.Values.Sum(ofDefinition => ofDefinition.Count);

    /// <summary>Reads and checks every input before it writes anything.</summary>
    /// <param name="folders">The inputs.</param>
    /// <param name="output">
    /// What it already holds counts as the first input, unless the parts of a sweep replace it.
    /// </param>
    /// <param name="catalog">The known methods.</param>
    /// <param name="warn">Hears of clashes, and of parts that are missing, repeated or out of date.</param>
    /// <param name="beforeWriting">
    /// Is shown the output's checkpoint as it was, and the maps that it is about to get.
    /// </param>
    public ImmutableArray<MapStack> Run(
        IEnumerable<string> folders,
        string output,
        MethodCatalog catalog,
        Action<string> warn,
        Action<Checkpoint, ImmutableArray<StoredMap>>? beforeWriting = null
    )
    {
        var present = ReadPresent(output);
        foreach (var folder in folders)
            AddWithoutTouching(folder);

        olderKeys = new(results.Keys);
        var union = new MapUnion(catalog).Of(JobArray.MapsToJoin(present, inputs, warn), warn);
        MapStack RowsOf(StoredMap map) =>
            CheckpointReader.ResultsOf(map, map.ResultKeys.Select(ResultsOf), ResultsOf, output, catalog);
        ImmutableArray<MapStack> merged = [.. union.Select(RowsOf)];
        if (!merged.IsEmpty)
            RequireRunnable(merged, catalog);
        foreach (var complaint in JobArray.Complaints(inputs, ResultsOf, RowsOf))
            warn(complaint);

        using var writer = CheckpointWriter.Open(output, warn);
        beforeWriting?.Invoke(writer.Stored, union);
        WriteConflicts(output);
        var progress = new Progress([.. union.Zip(merged, ProgressOf)], [], null);
        writer.Store(union, results.Select(pair => (pair.Key, pair.Value)), progress);
        foreach (var save in inputs.SelectMany(input => SaveFolder.Files(input.Folder)))
            CarryAlong(save, writer.Saves, warn);
        writer.Finish();
        return merged;
    }

    /// <summary>A merged folder is finished by running its sweep file, so that must be within every limit.</summary>
    private static void RequireRunnable(ImmutableArray<MapStack> merged, MethodCatalog catalog)
    {
        const string Refusal = "these folders are too large for one sweep, and nothing was written; merge fewer";
        var text = ResolvedSweep.Text(MapStack.SweepOf(merged));
        if (Encoding.UTF8.GetByteCount(text) > TextFile.MaxBytes - ResolvedSweep.HeadBytes)
            throw new InputException($"the merged sweep file would be over {TextFile.MaxBytes >> 20} MiB", Refusal);
        try
        {
            SweepFile.Parse(text, "the merged sweep", catalog);
        }
        catch (InputException e)
        {
            throw new InputException([.. e.Messages, Refusal]);
        }
    }

    private static void CarryAlong(string save, SaveFolder merged, Action<string> warn)
    {
        try
        {
            using var source = File.OpenRead(save);
            merged.Put(source.Length, source.CopyTo);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            warn($"The save {save} was not carried along: {e.Message}");
        }
    }

    /// <summary>As a run counts: each realisation of a point by itself.</summary>
    private MapProgress ProgressOf(StoredMap map, MapStack stack)
    {
        var statuses =
            from slice in map.Slices.Zip(stack.Slices)
            from known in slice.First.ResultKeys.Select(ResultsOf)
            from row in slice.Second.Rows
            select slice.Second.Map.ResultAt(row.Point, known)?.Status;
        statuses = statuses.Concat(
            stack.Search.Added.SelectMany(one =>
                Enumerable.Repeat(one.Row.Result?.Status, one.Slice.Method.MemberCount)
            )
        );
        var total = statuses.LongCount();
        var failed = statuses.LongCount(status => status == PointStatus.Failed);
        return new(map.Name, total, Done: statuses.LongCount(status => status is not null) - failed, failed);
    }

    private ImmutableArray<StoredMap> ReadPresent(string output)
    {
        if (!File.Exists(CheckpointFile.PathIn(output)))
            return [];
        using var present = Checkpoint.OpenToRead(output);
        AddResults(present, output);
        return present.IsEmpty ? [] : present.Maps;
    }

    private Dictionary<GridPoint, PointResult> ResultsOf(string definition) =>
        OlderKeys.Joined([.. olderKeys.With(definition).Select(key => results.GetValueOrDefault(key) ?? [])]);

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
        inputs.Add(MergeInput.Read(folder, checkpoint));
        AddResults(checkpoint, folder);
    }

    private void AddResults(Checkpoint checkpoint, string folder)
    {
        foreach (var definition in checkpoint.Definitions)
        {
            results.TryAdd(definition, []);
            foreach (var (point, result) in checkpoint.Results(definition))
                Add(definition, point, result, folder);
        }
    }

    /// <summary>
    /// A failure is no result, and conflicts with nothing. Nor does a note that a release has reworded.
    /// </summary>
    private void Add(string definition, GridPoint point, PointResult result, string folder)
    {
        var kept = results[definition].GetValueOrDefault(point);
        if (kept?.Status is null or PointStatus.Failed)
        {
            results[definition][point] = result;
        }
        else if (result.Status != PointStatus.Failed && !result.HasSameNumbersAs(kept))
        {
            conflicts.Add(["kept", .. Cells(point, kept), "", definition, kept.FurtherColumns.ToJson()]);
            conflicts.Add([
                "set aside",
                .. Cells(point, result),
                CsvFile.Cell(folder),
                definition,
                result.FurtherColumns.ToJson(),
            ]);
        }
    }

    /// <summary>An earlier merge's table stays, as it may have the only copy of a row.</summary>
    private void WriteConflicts(string output)
    {
        if (conflicts.Count == 0)
            return;
        ConflictsPath = Numbering.FirstFreePath(number => $"{Path.Combine(output, "conflicts", "merge-")}{number}.csv");
        CsvFile.Write(
            ConflictsPath,
            ["fate", .. Dataset.FromResults(Layout.Plain, default, null).Header, "folder", "definition", "own"],
            conflicts
        );
    }

    private static string[] Cells(GridPoint point, PointResult result) =>
        Dataset.FromResults(Layout.Plain, point, result).Rows.Single();
}
