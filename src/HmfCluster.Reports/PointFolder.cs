using HmfCluster.Core;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Reports;

/// <summary>What <c>hmf point --out</c> writes.</summary>
internal static class PointFolder
{
    public static void Write(string folder, Method method, GridPoint point, PointTrace trace)
    {
        PointFiles.WriteSeries(Path.Combine(folder, "series.csv"), trace.Series);
        Hdf5File.WritePoint(Path.Combine(folder, "point.h5"), method, point, trace);
        var title = Captions.Of(method, point);
        Replace(Path.Combine(folder, "series"), trace.Series.IsEmpty ? null : SeriesFigure.Of(title, trace));
        Replace(Path.Combine(folder, "snapshots"), trace.Snapshots.IsEmpty ? null : SnapshotsFigure.Of(title, trace.Snapshots));
    }

    // An earlier point's figure must not stay beside this point's data.
    private static void Replace(string stem, Drawing.Figure? figure)
    {
        File.Delete($"{stem}.png");
        File.Delete($"{stem}.svg");
        figure?.Save(stem);
    }
}
