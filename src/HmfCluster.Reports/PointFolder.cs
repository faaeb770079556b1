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
    public const string SeriesName = "series.csv";

    /// <summary>Takes longer than most runs, and needs none, so it can be done beside one.</summary>
    public static ImmutableArray<(string Method, Snapshot State)> TheoriesFor(Method method, GridPoint point) =>
        method.Kind.Role == MethodRole.Simulation ? Predictions.For(method, point) : [];

    /// <param name="folder">Its earlier figures are replaced or deleted.</param>
    /// <param name="method">What solved the point.</param>
    /// <param name="point">The point.</param>
    /// <param name="trace">Its history.</param>
    /// <param name="theories">Gives <see cref="TheoriesFor"/> it. Null to leave out those and the figures.</param>
    /// <param name="threads">They write the files side by side.</param>
    public static void Write(
        string folder,
        Method method,
        GridPoint point,
        PointTrace trace,
        Func<ImmutableArray<(string Method, Snapshot State)>>? theories,
        Threads threads
    )
    {
        var whole = new Lazy<PointTrace>(() =>
            theories is null || trace.State is null
                ? trace
                : trace with
                {
                    Theories = Aligned(theories(), method, trace.State),
                }
        );
        Action[] writes =
        [
            .. FiguresOf(method, point, trace, whole)
                .Select(one =>
                    (Action)(() => Replace(Path.Combine(folder, one.Name), theories is null ? null : one.Figure()))
                ),
            () => PointArchive.Write(Path.Combine(folder, PointArchive.FileName), method, point, whole.Value),
        ];

        // The series comes first and alone, as it makes the folder.
        var files = new FileBatch();
        files.Write(() => PointFiles.WriteSeries(Path.Combine(folder, SeriesName), trace.Series));
        threads(writes.Length, file => files.Write(writes[file]));
        files.Finish();
    }

    /// <summary>Every figure that a point may have. Each gives null if this point has not.</summary>
    private static IEnumerable<(string Name, Func<Drawing.Figure?> Figure)> FiguresOf(
        Method method,
        GridPoint point,
        PointTrace trace,
        Lazy<PointTrace> withTheories
    )
    {
        var title = Captions.Describe(method.Name, method.Settings, method.Shown(point));
        yield return ("series", () => HistoryFigure(title, trace));
        yield return ("snapshots", () => trace.Snapshots.IsEmpty ? null : SnapshotsFigure.Draw(title, trace.Snapshots));
        yield return ("distributions", () =>
            trace.State is null
                ? null
                : DistributionFigure.Draw(title, [(method.Name, trace.State), .. withTheories.Value.Theories])
        );
        foreach (var key in FamilyKeys.Tables)
        {
            var table = method.Tables.FirstOrDefault(shape => shape.Key == key).Table;
            yield return (key, () => table is null ? null : ShapeFigure.Draw(method.Name, key, table));
        }
    }

    private static Drawing.Figure? HistoryFigure(string title, PointTrace trace)
    {
        if (trace.Series.IsEmpty)
            return null;
        return trace.Limits is { } limits ? EnsembleFigure.Draw(title, trace, limits) : SeriesFigure.Draw(title, trace);
    }

    /// <summary>Without a field a cluster may form at θ = π, where a theory's belongs then too.</summary>
    private static ImmutableArray<(string Method, Snapshot State)> Aligned(
        ImmutableArray<(string Method, Snapshot State)> theories,
        Method method,
        Snapshot state
    )
    {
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
