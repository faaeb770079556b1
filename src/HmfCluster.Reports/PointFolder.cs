using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Reports;

/// <summary>What <c>hmf point --out</c> writes.</summary>
internal static class PointFolder
{
    public static void Write(string folder, Method method, GridPoint point, PointTrace trace)
    {
        var title = Captions.Of(method, point);
        var blocked = new BlockedFiles();
        blocked.Try(() => PointFiles.WriteSeries(Path.Combine(folder, "series.csv"), trace.Series));
        blocked.Try(() => Hdf5File.WritePoint(Path.Combine(folder, "point.h5"), method, point, trace));
        blocked.Try(() => Replace(Path.Combine(folder, "series"), HistoryFigure(title, trace)));
        blocked.Try(() =>
            Replace(
                Path.Combine(folder, "snapshots"),
                trace.Snapshots.IsEmpty ? null : SnapshotsFigure.Of(title, trace.Snapshots)
            )
        );
        foreach (var key in Family.TableKeys)
        {
            var table = method.Tables.FirstOrDefault(shape => shape.Key == key).Table;
            blocked.Try(() =>
                Replace(Path.Combine(folder, key), table is null ? null : ShapeFigure.Of(method.Name, key, table))
            );
        }

        blocked.ThrowIfAny();
    }

    private static Drawing.Figure? HistoryFigure(string title, PointTrace trace)
    {
        if (trace.Series.IsEmpty)
            return null;
        return trace.Limits is { } limits ? EnsembleFigure.Of(title, trace, limits) : SeriesFigure.Of(title, trace);
    }

    // An earlier point's figure must not stay beside this point's data.
    private static void Replace(string stem, Drawing.Figure? figure)
    {
        if (figure is not null)
        {
            figure.Save(stem);
            return;
        }

        File.Delete($"{stem}.png");
        File.Delete($"{stem}.svg");
    }
}
