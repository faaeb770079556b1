using HmfCluster.Core;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>Reads a file of <c>drive_shape</c>. Its rows are never sorted, mirrored or scaled.</summary>
internal static class DriveTable
{
    /// <exception cref="InputException">It is not two columns of numbers.</exception>
    public static Setting.Table Read(string path)
    {
        var block = DataBlock.Find(TableLine.Split(TextFile.Read(path)), Faults.In(path), pair: "t and s");
        if (block.Width != 2)
            throw new InputException($"{path}: there are {block.Width} columns; give only t and s");

        var time = TableColumns.NamesOf(block) is [var first, var second] && IsTime(second) && !IsTime(first) ? 1 : 0;
        return new([.. block.Lines.Select(line => (line.Values[time], line.Values[1 - time]))]);
    }

    private static bool IsTime(string name) => name.Split(' ', '(', '[')[0].ToLowerInvariant() is "t" or "time";
}
