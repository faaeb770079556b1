using HmfCluster.Actors.Events;
using HmfCluster.Reports;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Reports.Html;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Cli.Output;

/// <summary>Everything that a sweep's output folder holds beside the checkpoint and the logs.</summary>
internal static class ResultFolder
{
    public const string Hdf5Name = "maps.h5";
    public const string Boundaries = "boundaries";
    public const string Comparisons = "comparisons";
    public const string Theory = "theory";

    /// <summary>Above this, files are written one by one, as each takes much memory.</summary>
    private const int MostRowsSideBySide = 100_000;

    private const int MostThreads = 4;

    /// <summary>The data comes first, so that a fault in drawing cannot cost it.</summary>
    /// <exception cref="BlockedFileException">
    /// Names the files that could not be replaced. All others are written.
    /// </exception>
    public static void Write(string folder, ImmutableArray<MapStack> maps, bool hasFigures = true)
    {
        var look = hasFigures ? Look.Screen.In(maps) : null;
        var isLarge = maps.Sum(map => map.Rows.LongCount()) > MostRowsSideBySide;
        var files = new FileBatch(isLarge ? 1 : Math.Min(Environment.ProcessorCount, MostThreads));
        void ReturnMemory()
        {
            // Each stage leaves large arrays behind, which the collector would otherwise let pile up beside Skia's
            // memory that it cannot see.
            if (isLarge)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        Draft.RemoveAbandoned(folder);
        ReturnMemory();
        WriteData(folder, maps, files);
        files.Wait();
        foreach (var map in maps)
            Shapes.Write(folder, map.Map, files, hasFigures);
        ReturnMemory();
        var comparisons = Path.Combine(folder, Comparisons);
        var statistics = ComparisonFiles.Write(comparisons, Pairing.Within(maps), files, look);
        if (look is not null)
        {
            // The report takes longest, so it does not come last.
            ReturnMemory();
            files.Write(() =>
                HtmlReport.Write(Path.Combine(folder, HtmlReport.FileName), NameOf(folder), maps, statistics)
            );
            ReturnMemory();
            WriteFigures(folder, maps, look, files);
            ComparisonFiles.WriteOverlays(comparisons, maps, files);
        }

        files.Wait();
        LogFindings(maps);
        files.Finish();
    }

    /// <summary>Tells what a user should know of these maps without opening a file.</summary>
    public static void LogFindings(ImmutableArray<MapStack> maps)
    {
        foreach (var map in maps.Where(map => map.Slices.Any(slice => slice.IsCutShort)))
        {
            Event
                .Warning.Log()
                .Warning(
                    "Refinement of {Map:l} stopped short of adding over {Limit} points; "
                        + "lower refine, or refine a smaller region",
                    map.Name,
                    Refinement.MaxAdded
                );
        }

        foreach (var map in maps.Where(map => map.Map.Locate is not null))
            LogTransitions(map);
    }

    public static string NameOf(string folder) => Path.GetFileName(Paths.Full(folder));

    public static bool AreSame(string first, string second) => Paths.Real(first) == Paths.Real(second);

    public static void RequireFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--out must name a folder, not '{folder}'");
    }

    /// <summary>
    /// Checks, before any work, a folder for other output than a sweep's, whose file names a map's might share.
    /// </summary>
    public static void RequireNoSweep(string folder)
    {
        RequireFolder(folder);
        if (File.Exists(CheckpointFile.PathIn(folder)))
            throw new InputException(
                $"{folder} holds a sweep's results, which this could replace; "
                    + "give --out a subfolder or another one"
            );
    }

    private static void WriteData(string folder, ImmutableArray<MapStack> maps, FileBatch files)
    {
        foreach (var map in maps)
            files.Write(() => MapTable.Write(folder, map));
        files.Write(() => Hdf5File.WriteMaps(Path.Combine(folder, Hdf5Name), maps));
        foreach (var map in maps)
            files.Write(() => NetCdfFile.Write(folder, map));
        foreach (var map in maps)
        {
            if (map.Map.Locate is { } locate)
                files.Write(() =>
                    CsvFile.Write(
                        Path.Combine(folder, TransitionTable.Folder, MapTable.FileName(map.Name)),
                        TransitionTable.From(map, locate)
                    )
                );
        }

        files.Write(() => ResolvedSweep.Write(MapStack.SweepOf(maps), folder));
        foreach (var map in maps)
            files.Write(() =>
                ComparisonTables.WriteBoundary(Path.Combine(folder, Boundaries, MapTable.FileName(map.Name)), map)
            );
    }

    private static void WriteFigures(string folder, ImmutableArray<MapStack> maps, Look look, FileBatch files)
    {
        foreach (var map in maps)
        {
            if (Label.Unknown(Markup.Plain(map.Name)) is { Length: > 0 } unknown)
                Event
                    .Warning.Log()
                    .Warning("The figures' fonts lack '{Letters:l}', so map {Map:l} shows ? there", unknown, map.Name);
            foreach (var (name, figure) in MapFigure.AllOf(map, look))
                files.Write(() => figure.Save(Path.Combine(folder, name)));
            if (map.Map.Locate is not null)
                files.Write(() =>
                    TransitionFigure.Draw(map).Save(Path.Combine(folder, TransitionTable.Folder, map.Name))
                );
        }
        foreach (var (name, figure) in maps.Select(map => map.Map.Method.Name).Distinct().SelectMany(TheoryFigures.For))
            files.Write(() => figure.Save(Path.Combine(folder, Theory, name)));
    }

    private static void LogTransitions(MapStack map)
    {
        int Count(TransitionKind kind) => map.Search.Transitions.Count(one => one.Kind == kind);

        Event
            .Transitions.Log()
            .Information(
                "Map {Map:l} has {Jumps} jump(s), {Continuous} continuous "
                    + "and {Unresolved} unresolved transition(s){Rest:l}",
                map.Name,
                Count(TransitionKind.Jump),
                Count(TransitionKind.Continuous),
                Count(TransitionKind.Unresolved),
                map.Search.IsFinished ? "" : " so far: its search is not finished"
            );
        foreach (var change in KindChange.Sentences(map))
            Event.Transitions.Log().Information("Map {Map:l}: {Change:l}", map.Name, change);
    }
}
