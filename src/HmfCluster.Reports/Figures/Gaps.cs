using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.DataFiles;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>How figures show the cells that have no value.</summary>
internal static class Gaps
{
    public static SKColor ColourOf(Cell cell) => IsAbsent(cell) ? Palette.Absent : Palette.Status(cell.Verdict?.Status);

    /// <summary>One for each reason that occurs. The label names the quantity.</summary>
    public static IEnumerable<LegendKey> Keys(IEnumerable<Cell> cells, string label)
    {
        string Reason(Cell cell) => IsAbsent(cell) ? $"no {label}" : Dataset.Statuses[Dataset.StatusCode(cell.Verdict)];

        return cells
            .Where(cell => cell.Value is null)
            .DistinctBy(ColourOf)
            .OrderBy(cell => Dataset.StatusCode(cell.Verdict))
            .Select(cell => new LegendKey(Reason(cell), ColourOf(cell), Symbol.Fill));
    }

    private static bool IsAbsent(Cell cell) => cell.Verdict?.IsSolved == true;
}
