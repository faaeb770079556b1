using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// All that a folder has stored: checkpoint.db, and any overflow files that took commits while another program was
/// reading it. They have the same format. The newest says which sweep is the folder's, and how far it has got.
/// </summary>
/// <param name="files">checkpoint.db, then the overflow files from the oldest.</param>
internal sealed class Checkpoint(IReadOnlyList<CheckpointFile> files) : IDisposable
{
    private const string OverflowPrefix = "checkpoint.overflow-";

    public bool IsEmpty => !Started.Any();

    public CheckpointFile Newest => Started.Last();

    public ImmutableArray<StoredMap> Maps => Newest.Read(() => MapsTable.Read(Newest));

    public (Progress Progress, DateTimeOffset Written) Progress => Newest.Read(() => ProgressTable.Read(Newest));

    /// <summary>Every method definition that has ever been run here.</summary>
    public IEnumerable<string> Definitions =>
        Started.SelectMany(file => file.Read(() => MethodsTable.Read(file))).Distinct();

    private IEnumerable<CheckpointFile> Started => files.Where(file => !file.IsEmpty);

    public static string OverflowPath(string folder, int number) =>
        Path.Combine(folder, string.Create(CultureInfo.InvariantCulture, $"{OverflowPrefix}{number}.db"));

    /// <summary>The numbers of the folder's overflow files, ascending.</summary>
    public static List<int> OverflowNumbers(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, $"{OverflowPrefix}*.db")
                .Select(path => Path.GetFileNameWithoutExtension(path)[OverflowPrefix.Length..])
                .Select(digits =>
                    int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0
                )
                .Where(number => number > 0)
                .Order(),
        ];

    public static Checkpoint OpenToRead(string folder, bool mayRollBack = true)
    {
        var main = CheckpointFile.PathIn(folder);
        if (!File.Exists(main))
            throw new InputException($"{main} does not exist; name the output folder of a sweep");

        // checkpoint.db comes last, so it has the results of any overflow file that has gone in the meantime.
        var opened = new List<CheckpointFile>();
        try
        {
            foreach (var path in OverflowNumbers(folder).Select(number => OverflowPath(folder, number)))
                opened.AddRange(OpenUnlessGone(path, mayRollBack));
            opened.Insert(0, CheckpointFile.OpenToRead(main, mayRollBack));
            return new(opened);
        }
        catch
        {
            opened.ForEach(file => file.Dispose());
            throw;
        }
    }

    public Dictionary<GridPoint, PointResult> Results(string definition)
    {
        var byFile = Started.Select(file => file.Read(() => ResultsTable.Read(file, definition))).ToList();
        var results = byFile.FirstOrDefault() ?? [];
        foreach (var (point, result) in byFile.Skip(1).SelectMany(ofFile => ofFile))
        {
            if (results.GetValueOrDefault(point)?.Status is null or PointStatus.Failed)
                results[point] = result;
        }

        return results;
    }

    public void Dispose()
    {
        foreach (var file in files)
            file.Dispose();
    }

    private static CheckpointFile[] OpenUnlessGone(string path, bool mayRollBack)
    {
        try
        {
            return [CheckpointFile.OpenToRead(path, mayRollBack)];
        }
        catch (IOException) when (!File.Exists(path))
        {
            return [];
        }
    }
}
