using System.Text;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;
using SkiaSharp;

namespace HmfCluster.Reports.Html;

/// <summary>report.html: the page, the chart library and the data in one file that needs no network.</summary>
internal static class HtmlReport
{
    public const string FileName = "report.html";

    /// <summary>A longer table would only slow the page.</summary>
    private const int MostStatistics = 1000;

    /// <summary>Fills each {{name}} of the page with the embedded file of that name, or with the data.</summary>
    public static void Write(string path, string title, ImmutableArray<MapStack> maps, StatisticsTable statistics)
    {
        using var page = new StreamReader(Resources.Open("report.html"));
        var pieces = page.ReadToEnd().Split(["{{", "}}"], StringSplitOptions.None);
        AtomicFile.Write(path, stream =>
        {
            foreach (var (index, piece) in pieces.Index())
            {
                if (index % 2 == 0)
                    stream.Write(Encoding.UTF8.GetBytes(piece));
                else if (piece == "data")
                    WriteData(stream, title, maps, statistics);
                else
                    Copy(piece, stream);
            }
        });
    }

    public static string Hex(SKColor colour) => $"#{(uint)colour & 0xFFFFFF:x6}";

    private static void Copy(string resource, Stream stream)
    {
        using var source = Resources.Open(resource);
        source.CopyTo(stream);
    }

    // The serializer escapes < and &, so no text of a user's can close the script element that holds it.
    private static void WriteData(
        Stream stream,
        string title,
        ImmutableArray<MapStack> maps,
        StatisticsTable statistics
    ) =>
        JsonSerializer.Serialize(
            stream,
            new
            {
                Title = title,
                Product.Version,
                Sweep = ResolvedSweep.Text(MapStack.SweepOf(maps)),
                Ramp = Palette.Ramp.Select(Hex),
                Series = Palette.Series.Select(Hex),
                Words = Palette.Words.Select(Hex),
                Window = Hex(Palette.Window),
                Undecided = Hex(Palette.Undecided),
                Absent = Hex(Palette.Absent),
                Statuses = Dataset.Statuses.Select(
                    (name, code) => new { Name = name, Colour = Hex(Palette.Status((PointStatus)code)) }
                ),
                Statistics = statistics.Rows.Take(MostStatistics).Prepend([.. statistics.Header]),
                StatisticsLeftOut = Math.Max(0, statistics.Entries.Length - MostStatistics),
                Transitions = maps.Where(map => map.Map.Locate is not null).Select(TransitionsOf),
                Maps = Packed(maps),
                Cells = new PackedCells(maps),
            },
            JsonSerializerOptions.Web
        );

    private static IEnumerable<PackedMap> Packed(ImmutableArray<MapStack> maps)
    {
        var block = PackedSeries.BlockFor(maps);
        return maps.Select(map => new PackedMap(map, Look.Screen.In(maps), block));
    }

    private static object TransitionsOf(MapStack map)
    {
        var table = TransitionTable.From(map, map.Map.Locate!);
        return new
        {
            map.Name,
            Changes = KindChange.Sentences(map),
            Rows = table.Rows.Take(MostStatistics).Prepend([.. table.Header]),
            LeftOut = Math.Max(0, map.Search.Transitions.Length - MostStatistics),
        };
    }
}
