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

    /// <summary>A reader keeps commits out, so it reads only about so many rows at a time.</summary>
    private const int RowsAtOnce = 2000;

    public bool IsEmpty => !Started.Any();

    public CheckpointFile Newest => Started.Last();

    public ImmutableArray<StoredMap> Maps => MapsLike([]);

    public (Progress Progress, DateTimeOffset Written) Progress => Newest.Read(() => ProgressTable.Read(Newest));

    /// <summary>Every method definition that has ever been run here.</summary>
    public IEnumerable<string> Definitions =>
        Started.SelectMany(file => file.Read(() => MethodsTable.Read(file))).Distinct();

    /// <summary>Changes whenever a result is added or replaced.</summary>
    public string Tally => string.Join(' ', Started.Select(file => file.Read(() => ResultsTable.Tally(file))));

    private OlderKeys OlderKeys => field ??= new(Definitions);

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

    /// <summary>The same as <see cref="Maps"/>, sharing what it can with those that are in memory already.</summary>
    public ImmutableArray<StoredMap> MapsLike(ImmutableArray<StoredMap> known) =>
        Newest.Read(() => MapsTable.Read(Newest, known));

    /// <summary>The rows that are stored under exactly this definition.</summary>
    public Dictionary<GridPoint, PointResult> Results(string definition) =>
        Results(
                [
                    [definition],
                ],
                atOnce: 1
            )
            .Single();

    /// <summary>Those of each of a map's keys in turn. Small slices are read many to a transaction.</summary>
    public IEnumerable<Dictionary<GridPoint, PointResult>> Results(StoredMap map) =>
        Results(
            map.ResultKeys.Select(OlderKeys.With),
            atOnce: (int)Math.Max(1, RowsAtOnce / ((long)map.M0.Count * map.Energy.Count))
        );

    /// <summary>All results of a run, also those that an earlier release stored under another key.</summary>
    public Dictionary<GridPoint, PointResult> ResultsOfRun(string run) =>
        Results([OlderKeys.With(run)], atOnce: 1).Single();

    /// <summary>The results of a run at some points, but for those that failed and so are tried again.</summary>
    public IEnumerable<SolvedPoint> Recall(Method run, GridPoint[] points)
    {
        var stored =
            from file in Started
            from definition in OlderKeys.With(run.Definition)
            select file.Read(() => ResultsTable.Read(file, definition, points));
        var solved =
            from row in OlderKeys.Joined([.. stored])
            where row.Value.Status != PointStatus.Failed
            select new SolvedPoint(run, row.Key, row.Value);
        return solved;
    }

    public void Dispose()
    {
        foreach (var file in files)
            file.Dispose();
    }

    /// <summary>For each group of definitions in turn, the rows of them all.</summary>
    private IEnumerable<Dictionary<GridPoint, PointResult>> Results(IEnumerable<IEnumerable<string>> groups, int atOnce)
    {
        foreach (var some in groups.Chunk(atOnce))
        {
            var byFile = Started
                .Select(file => file.Read(() => Array.ConvertAll(some, group => ResultsTable.Read(file, group))))
                .ToList();
            for (var place = 0; place < some.Length; place++)
                yield return OlderKeys.Joined([.. byFile.SelectMany(ofFile => ofFile[place])]);
        }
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
