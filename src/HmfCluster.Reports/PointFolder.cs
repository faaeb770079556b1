using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;

namespace HmfCluster.Reports;

/// <summary>What <c>hmf point --out</c> writes.</summary>
internal static class PointFolder
{
    /// <summary>Without figures, it also leaves out the theories, which take longer than the rest.</summary>
    public static void Write(string folder, Method method, GridPoint point, PointTrace trace, bool withFigures = true)
    {
        trace = trace with { Theories = withFigures ? TheoriesFor(method, point, trace) : [] };
        var blocked = new BlockedFiles();
        blocked.Try(() => PointFiles.WriteSeries(Path.Combine(folder, "series.csv"), trace.Series));
        blocked.Try(() => PointArchive.Write(Path.Combine(folder, PointArchive.FileName), method, point, trace));
        foreach (var (name, figure) in FiguresOf(method, point, trace))
            blocked.Try(() => Replace(Path.Combine(folder, name), withFigures ? figure() : null));
        blocked.ThrowIfAny();
    }

    /// <summary>Every figure that a point may have. Each gives null if this point has not.</summary>
    private static IEnumerable<(string Name, Func<Drawing.Figure?> Figure)> FiguresOf(
        Method method,
        GridPoint point,
        PointTrace trace
    )
    {
        var title = Captions.Of(method.Name, method.Settings, method.Shown(point));
        yield return ("series", () => HistoryFigure(title, trace));
        yield return ("snapshots", () => trace.Snapshots.IsEmpty ? null : SnapshotsFigure.Of(title, trace.Snapshots));
        yield return ("distributions", () =>
            trace.State is null ? null : DistributionFigure.Of(title, [(method.Name, trace.State), .. trace.Theories])
        );
        foreach (var key in FamilyKeys.Tables)
        {
            var table = method.Tables.FirstOrDefault(shape => shape.Key == key).Table;
            yield return (key, () => table is null ? null : ShapeFigure.Of(method.Name, key, table));
        }
    }

    private static Drawing.Figure? HistoryFigure(string title, PointTrace trace)
    {
        if (trace.Series.IsEmpty)
            return null;
        return trace.Limits is { } limits ? EnsembleFigure.Of(title, trace, limits) : SeriesFigure.Of(title, trace);
    }

    private static ImmutableArray<(string Method, Snapshot State)> TheoriesFor(
        Method method,
        GridPoint point,
        PointTrace trace
    )
    {
        if (trace.State is not { } state || method.Kind.Role != MethodRole.Simulation)
            return [];
        var theories = Predictions.For(method, point);

        // Without a field a cluster may form at θ = π, where a theory's belongs then too.
        var isOpposite = method.Model.IsIsotropic && state.M < -method.Model.Threshold;
        return [.. theories.Select(theory => (theory.Method, isOpposite ? Turned(theory.State) : theory.State))];
    }

    /// <summary>With its density in θ moved by half a turn.</summary>
    private static Snapshot Turned(Snapshot state)
    {
        var density = state.Theta.Density;
        var half = density.Length / 2;
        return state with { Theta = state.Theta with { Density = [.. density[half..], .. density[..half]] } };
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
