using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Html;

/// <summary>The cells of a sheet, in the order of painting.</summary>
/// <param name="Rows">Each cell's row in its slice.</param>
/// <param name="Partners">Its row in the slice that is subtracted.</param>
/// <param name="M0">Where each lies along m0.</param>
/// <param name="Energy">The same along the energy.</param>
internal sealed record PackedTiling(byte[] Rows, byte[] Partners, PackedSpans M0, PackedSpans Energy)
{
    public static PackedTiling Pack(Sheet sheet, MapResults first, MapResults second)
    {
        var cells = sheet.Cover.Select(one => (one.Cell.Point, one.Area)).ToList();
        PackedSpans SpansAlong(Dimension dimension)
        {
            var axis = new CellAxis(dimension, [sheet], look: default, ticks: 5);
            var edgesOf = dimension.EdgesIn(sheet);
            return new(
                axis.Scale,
                cells.Select(cell => axis.Span(dimension.ValueAt(sheet.Slice, cell.Point) ?? 0, edgesOf(cell.Area)))
            );
        }

        byte[] RowsIn(MapResults slice) => PackedMap.Pack(cells.Select(cell => slice.PlaceOf(cell.Point)));
        var rows = RowsIn(first);
        return new(
            rows,
            second == first ? rows : RowsIn(second),
            SpansAlong(Dimension.M0),
            SpansAlong(Dimension.Energy)
        );
    }
}

/// <summary>One axis of a plane, and where each cell begins and ends on it.</summary>
internal sealed class PackedSpans
{
    public PackedSpans(Scale scale, IEnumerable<(double From, double To)> spans)
    {
        Dictionary<(double From, double To), int> distinct = [];
        Scale = PackedScale.Pack(scale);
        Places = PackedMap.Pack(
            spans.Select(span => distinct.TryAdd(span, distinct.Count) ? distinct.Count - 1 : distinct[span])
        );
        Ends = PackedMap.Pack(
            distinct.OrderBy(span => span.Value).SelectMany(span => new[] { span.Key.From, span.Key.To })
        );
    }

    public PackedScale Scale { get; }

    /// <summary>For each cell, the number of its span.</summary>
    public byte[] Places { get; }

    /// <summary>Two positions for each span.</summary>
    public byte[] Ends { get; }

    /// <summary>Along a key, the value that each cell has.</summary>
    public ImmutableArray<string> Labels { get; init; } = [];
}
