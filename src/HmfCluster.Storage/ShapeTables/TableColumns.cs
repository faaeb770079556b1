using HmfCluster.Core.InitialConditions;
using static System.FormattableString;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>The ways in which a block of numbers could be x and density. Most blocks have one.</summary>
internal static class TableColumns
{
    /// <summary>
    /// An unnamed column after the density is its errors if it adds up to less than this share of it.
    /// </summary>
    private const double LargestErrors = 0.5;

    /// <summary>The likeliest comes first.</summary>
    public static IEnumerable<Reading> Readings(DataBlock block) =>
        from rows in WithAndWithoutFirstLine(block)
        from columns in ColumnsOf(rows.Block)
        select Read(rows.Block, (columns.X, columns.Density)) with
        {
            Choice = $"{rows.Choice}{Describe((columns.X, columns.Density))}",
            IsOnlyRival = columns.IsOnlyRival,
        };

    /// <summary>pandas writes "0,1" above columns that have no names. It could as well be a row.</summary>
    private static IEnumerable<(DataBlock Block, string Choice)> WithAndWithoutFirstLine(DataBlock block)
    {
        if (
            block.Header is { IsComment: false }
            || block.Lines is not [var first, _, ..]
            || !DataBlock.CountsFromZero(first, block.Width)
        )
            return [(block, "")];

        var line = Invariant($"line {first.Number}, '{first.Text.Trim()}',");
        var rest = block.Lines[1..];
        var asRow = block with
        {
            Remarks = block.Remarks.Add(new($"took {line} for a row, though it could be a header", IsWarning: true)),
        };
        var asHeader = block with
        {
            Lines = rest,
            Remarks = block.Remarks.Add(
                new($"took {line} for the header that pandas gives unnamed columns", IsWarning: true)
            ),
        };
        if (!FoldedTable.IsSorted(rest.Select(row => row.Values[0])))
            return [(asRow, $"{line} as a row, "), (asHeader, $"{line} as a header, ")];

        // The rest is in order. A row would be so too, unless there is no shape without it.
        var continuesOrder = rest[0].Values[0] != 0 && FoldedTable.IsSorted(block.Lines.Select(row => row.Values[0]));
        var isNeeded = rest.Count < 2 || rest.TrueForAll(row => row.Values[1] == 0);
        return [(continuesOrder || isNeeded ? asRow : asHeader, "")];
    }

    private static IEnumerable<(int X, int Density, bool IsOnlyRival)> ColumnsOf(DataBlock block)
    {
        var names = NamesOf(block);
        var axes = Where(names, ColumnNames.IsAxis);
        var densities = Where(names, ColumnNames.IsDensity);

        // In "y,p" it is p that is the density, as the signs show.
        if (
            axes is [var x]
            && densities is [var density]
            && (ColumnNames.IsSurelyAxis(names[x]) || !IsSigned(block, density))
        )
            return [(x, density, false)];
        if (block.Width == 2)
            return [NamesDensityFirst(block.Header) ? (1, 0, false) : (0, 1, false)];

        // After row numbers, a column with negative values can only be x.
        var surelyIndexed =
            (block.Header is { StartsWithEmptyCell: true } && names.Length > 0)
            || (HasRowNumbers(block) && IsSigned(block, 1));
        // The columns that could be x.
        List<int> starts = [];
        if (surelyIndexed || HasRowNumbers(block))
            starts.Add(1);
        if (!surelyIndexed)
            starts.Add(0);
        var choices =
            from start in starts
            from column in Enumerable.Range(start + 1, block.Width - start - 1)
            where column == start + 1 || !AreErrors(block, column, start + 1, names.ElementAtOrDefault(column))
            select (start, column, column > start + 1);
        return choices;
    }

    /// <summary>One for each column, or none. An index has no name, and R leaves out even its empty cell.</summary>
    public static string[] NamesOf(DataBlock block)
    {
        if (block is not { Header: { } header, Lines: [var line, ..] })
            return [];

        // With as many separators in both lines, a name stands right above its column, whatever cells are empty.
        var separators = line.Text.AsSpan().CountAny(',', ';');
        if (!header.IsComment && line.Places[^1] > 0 && header.Text.AsSpan().CountAny(',', ';') == separators)
            return
            [
                .. line
                    .Places.Take(block.Width)
                    .Select(place => header.Cells.ElementAtOrDefault(header.Places.IndexOf(place)) ?? ""),
            ];
        if (header.Cells.Length == block.Width)
            return [.. header.Cells];
        var lacksIndex = header.Cells.Length == block.Width - 1 && (header.StartsWithEmptyCell || HasRowNumbers(block));
        return lacksIndex ? ["", .. header.Cells] : [];
    }

    private static List<int> Where(string[] names, Func<string, bool> holds) =>
        [.. Enumerable.Range(0, names.Length).Where(i => holds(names[i]))];

    /// <summary>One name is enough in a header, but not in a comment, which may be any words.</summary>
    private static bool NamesDensityFirst(TableLine? header) =>
        header is { IsComment: false, Cells: [var first, var second, ..] }
        && (ColumnNames.IsSurelyAxis(second) || first.Equals("density", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a column goes well below zero, as x does and no density does.</summary>
    private static bool IsSigned(DataBlock block, int column) =>
        block.Lines.Min(line => line.Values[column]) < -0.01 * block.Lines.Max(line => Math.Abs(line.Values[column]));

    public static bool HasRowNumbers(DataBlock block) =>
        block.Lines is [{ Values: [0 or 1, ..] } first, ..]
        && block.Lines.TrueForAll(line => TableNumber.IsInteger(line.Cells[0]))
        && block.Lines.Index().All(line => line.Item.Values[0] == first.Values[0] + line.Index);

    private static bool AreErrors(DataBlock block, int column, int density, string? name)
    {
        if (name is not null && ColumnNames.IsError(name))
            return true;

        // Whole numbers between commas could be the halves of decimal commas.
        var mayBeDecimals =
            name is null
            && block.Lines.TrueForAll(line =>
                line.Text.Contains(',', StringComparison.Ordinal) && line.Cells.All(TableNumber.IsInteger)
            );
        return !mayBeDecimals && Total(column) < LargestErrors * Total(density);

        double Total(int of) => block.Lines.Sum(line => Math.Abs(line.Values[of]));
    }

    private static Reading Read(DataBlock block, (int X, int Density) columns)
    {
        var reading = new Reading(
            [.. block.Lines.Select(line => (line.Values[columns.X], line.Values[columns.Density]))],
            block.Remarks
        );
        var skipped = block.Width > 2 ? ", and skipped the rest" : "";
        return block.Width == 2 && columns == (0, 1) ? reading : reading.Noting($"took {Describe(columns)}{skipped}");
    }

    private static string Describe((int X, int Density) columns) =>
        Invariant($"column {columns.X + 1} as x and column {columns.Density + 1} as the density");
}
