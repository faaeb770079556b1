using HmfCluster.Reports;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Cli.Output;

/// <summary>Tells which files in a folder are a sweep's output.</summary>
internal static class OutputFiles
{
    /// <summary>
    /// Paths within the folder: the files of the whole sweep, of these maps, and of their comparisons.
    /// </summary>
    public static IEnumerable<string> Names(string folder, ImmutableArray<string> maps)
    {
        var comparisons = new DirectoryInfo(Path.Combine(folder, ResultFolder.Comparisons));
        var ofPairs =
            from pair in comparisons.Exists ? comparisons.EnumerateDirectories() : []
            where maps.Any(map => IsInPair(map, pair.Name))
            from file in pair.EnumerateFiles()
            select Path.GetRelativePath(folder, file.FullName);
        string[] ofSweep =
        [
            HtmlReport.FileName,
            ResultFolder.Hdf5Name,
            Path.Combine(comparisons.Name, ComparisonFiles.Statistics),
        ];
        var overlays = Figures(folder, ResultFolder.Comparisons, startingWith: ComparisonFiles.OverlayPrefix);
        return [.. ofSweep, .. overlays, .. maps.SelectMany(map => NamesOf(folder, map)), .. ofPairs];
    }

    /// <summary>
    /// A table in shapes/ stays, as a sweep file may read it. It is replaced at once if the map still has one.
    /// </summary>
    private static IEnumerable<string> NamesOf(string folder, string map) =>
        [
            MapTable.FileName(map),
            Path.Combine(ResultFolder.Boundaries, MapTable.FileName(map)),
            Path.Combine(TransitionTable.Folder, MapTable.FileName(map)),
            Path.Combine(TransitionTable.Folder, $"{map}.png"),
            Path.Combine(TransitionTable.Folder, $"{map}.svg"),
            NetCdfFile.FileName(map),
            $"{map}.png",
            $"{map}.svg",
            .. Figures(folder, subfolder: "", startingWith: map + MapName.Joint),
            .. Figures(folder, ShapeFiles.Folder, startingWith: map + MapName.Joint),
        ];

    /// <summary>Paths within the folder, of the figures that are there.</summary>
    public static IEnumerable<string> Figures(string folder, string subfolder, string startingWith)
    {
        var directory = new DirectoryInfo(Path.Combine(folder, subfolder));
        var figures =
            from file in directory.Exists ? directory.EnumerateFiles() : []
            where file.Extension is ".png" or ".svg"
            where file.Name.StartsWith(startingWith, StringComparison.OrdinalIgnoreCase)
            select Path.Combine(subfolder, file.Name);
        return figures;
    }

    private static bool IsInPair(string map, string pair) =>
        pair.StartsWith(map + MapName.Joint, StringComparison.OrdinalIgnoreCase)
        || pair.EndsWith(MapName.Joint + map, StringComparison.OrdinalIgnoreCase);
}
