using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Differences and phase boundaries as CSV. Each table has a column for each varied key.</summary>
internal static class ComparisonTables
{
    public static void WriteDifferences(string path, StackComparison comparison)
    {
        var followsM2 = comparison.FollowsM2;
        string[] ofM2 = followsM2 ? ["first_m2", "second_m2", "difference_m2"] : [];
        string[] header =
        [
            "m0",
            "energy",
            "first",
            "second",
            "difference",
            "status",
            .. comparison.Variation.KeyNames,
            .. ofM2,
        ];
        var rows =
            from slice in comparison.Slices
            let varied = MapTable.VariedCells(slice.MoreVaried)
            from shared in slice.Points
            select (string[])
                [
                    .. Cells(shared with { Point = slice.First.Map.Method.Shown(shared.Point) }),
                    .. varied,
                    .. followsM2 ? CellsOfM2(shared) : [],
                ];
        CsvFile.Write(path, header, rows);
    }

    /// <summary>The curves are numbered on through all the slices.</summary>
    public static void WriteBoundary(string path, MapStack map)
    {
        string[] header = ["curve", "m0", "energy", "status", "phase", .. map.Variation.KeyNames];
        var curves = map.Slices.SelectMany(
            slice => slice.Boundary,
            (slice, vertices) => (slice.Map, Vertices: vertices)
        );
        var rows =
            from curve in curves.Index()
            let varied = MapTable.VariedCells(curve.Item.Map)
            from vertex in curve.Item.Vertices
            select (string[])[CsvFile.Cell(curve.Index), .. Cells(vertex, curve.Item.Map), .. varied];
        CsvFile.Write(path, header, rows);
    }

    private static string[] Cells(SharedPoint shared) =>
        [
            GridPoint.Format(shared.Point.M0),
            GridPoint.Format(shared.Point.Energy),
            CsvFile.Cell(Phases.NetM(shared.First)),
            CsvFile.Cell(Phases.NetM(shared.Second)),
            CsvFile.Cell(shared.Difference),
            Dataset.Statuses[Dataset.StatusCode(shared.Weaker)],
        ];

    private static string[] CellsOfM2(SharedPoint shared) =>
        [
            CsvFile.Cell(shared.First?.Column(StateColumns.M2Net)),
            CsvFile.Cell(shared.Second?.Column(StateColumns.M2Net)),
            CsvFile.Cell(shared.DifferenceOfM2),
        ];

    private static string[] Cells(BoundaryVertex vertex, Map map) =>
        [
            map.Method.TakesM0 ? GridPoint.Format(vertex.M0) : "",
            GridPoint.Format(vertex.Energy),
            (vertex.Doubtful ? PointStatus.Doubtful : PointStatus.Ok).Word(),
            vertex.Undecided ? "undecided" : "decided",
        ];
}
