using HmfCluster.Reports;
using HmfCluster.Reports.Figures;
using HmfCluster.Reports.Html;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Cli;

/// <summary>Everything that a sweep's output folder holds beside the checkpoint and the logs.</summary>
internal static class ResultFolder
{
    /// <summary>The data comes first, so that a fault in drawing cannot cost it.</summary>
    public static void Write(string folder, ImmutableArray<MapResults> maps)
    {
        ReturnMemory();
        foreach (var map in maps)
            MapTable.Write(folder, map);
        Hdf5File.WriteMaps(Path.Combine(folder, "maps.h5"), maps);
        foreach (var map in maps)
        {
            ComparisonTables.WriteBoundary(Path.Combine(folder, "boundaries", $"{map.Map.Name}.csv"), PhaseBoundary.Of(map));
            ShapeFiles.Write(folder, map.Map);
        }

        ReturnMemory();
        foreach (var map in maps)
            DiagramFigure.Of(map).Save(Path.Combine(folder, map.Map.Name));
        foreach (var (name, figure) in maps.Select(map => map.Map.Method.Name).Distinct().SelectMany(TheoryFigures.For))
            figure.Save(Path.Combine(folder, "theory", name));
        var statistics = ComparisonFiles.Write(Path.Combine(folder, "comparisons"), Pairing.Within(maps));
        ReturnMemory();
        HtmlReport.Write(Path.Combine(folder, HtmlReport.FileName), NameOf(folder), maps, statistics);
    }

    public static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    /// <summary>Checks, before any work, a folder for other output than a sweep's, whose file names a map's might share.</summary>
    public static void RequireNoSweep(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--out must name a folder, not '{folder}'");
        if (File.Exists(CheckpointFile.PathIn(folder)))
            throw new InputException($"{folder} holds a sweep's results, which this could replace; give --out a subfolder or another one");
    }

    // Each stage leaves large arrays behind, which the collector would otherwise let pile up beside Skia's memory that it cannot see.
    private static void ReturnMemory() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
