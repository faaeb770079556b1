using System.Runtime.InteropServices;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using PureHDF;
using static HmfCluster.Storage.DataFiles.Hdf5File;

namespace HmfCluster.Storage.DataFiles;

/// <summary>point.h5: one point's row, series and distributions.</summary>
internal static class PointArchive
{
    public const string FileName = "point.h5";

    private const string FOfEnergy = "f_of_energy";
    private const string FastestLine = "fastest_line";
    private const string MeanP = "mean_p";

    public static void Write(string path, Method method, GridPoint point, PointTrace trace)
    {
        var series = new H5Group();
        var snapshots = new H5Group();
        var file = new H5File { ["series"] = series, ["snapshots"] = snapshots };
        var row = Dataset.FromResults(method, point, trace.Result);
        Describe(file, row);
        foreach (var column in row.Columns)
            file.Attributes[column.Name] =
                column is Variable.Codes ? column.Cells.Single() : Values(column).GetValue(0)!;
        file.Attributes["state_names"] = StateColumns.QuantitiesIn(method.Model)[0].Words.ToArray();
        if (trace.Window is var (from, to))
            file.Attributes["window"] = new[] { from, to };
        if (trace.FastestLine is { } fastestLine)
            file.Attributes[FastestLine] = fastestLine;
        if (trace.MeanP is { } meanP)
            file.Attributes[MeanP] = meanP;
        foreach (var column in trace.Series)
            series[column.Name] = column.Values.ToArray();
        foreach (var (index, snapshot) in trace.Snapshots.Index())
            snapshots[$"{index}"] = Group(snapshot);
        if (trace.State is { } state)
            file["state"] = Group(state);
        var theories = new H5Group();
        foreach (var (name, predicted) in trace.Theories)
            theories[name] = Group(predicted with { Density = [] });
        if (!trace.Theories.IsEmpty)
            file["theories"] = theories;
        if (trace.Particles is var (theta, p))
            file["particles"] = new H5Group
            {
                ["theta"] = ImmutableCollectionsMarshal.AsArray(theta)!,
                ["p"] = ImmutableCollectionsMarshal.AsArray(p)!,
            };
        Save(path, file);
    }

    /// <summary>All but the row's numbers and the particles.</summary>
    /// <exception cref="InputException">It is no such file, or is damaged.</exception>
    public static StoredPoint Read(string path) => Reading(path, file =>
        {
            IEnumerable<IH5Object> Members(string group) => file.LinkExists(group) ? file.Group(group).Children() : [];
            double? Number(string name) => file.AttributeExists(name) ? file.Attribute(name).Read<double>() : null;
            decimal Coordinate(string name) => (decimal)file.Attribute(name).Read<double>();

            using var settings = JsonDocument.Parse(file.Attribute("settings").Read<string>());
            var window = file.AttributeExists("window") ? file.Attribute("window").Read<double[]>() : [];
            return new StoredPoint(
                file.Attribute("method").Read<string>(),
                MethodDefinition.ReadSettings(settings.RootElement),
                new(Coordinate("m0"), Coordinate("energy")),
                Members("series")
                    .ToImmutableDictionary(column => column.Name, column => ((IH5Dataset)column).Read<double[]>()),
                window is [var from, var to] ? (from, to) : null,
                [.. Members("snapshots").Select(SnapshotIn).OrderBy(snapshot => snapshot.Time)],
                file.LinkExists("state") ? SnapshotIn(file.Group("state")) : null,
                [.. Members("theories").Select(theory => (theory.Name, SnapshotIn(theory)))]
            )
            {
                // A file of release 1.3 knows at most its strongest line.
                FastestLine = Number(FastestLine) ?? Number(Frequency.Name) ?? 0,
                MeanP = Number(MeanP) ?? 0,
            };
        });

    /// <summary>The settings that it was solved with. None if a user made the file.</summary>
    public static ImmutableArray<(string Key, Setting Value)>? SettingsIn(string path) =>
        Reading<ImmutableArray<(string, Setting)>?>(path, file =>
            file.AttributeExists("settings")
                ? MethodDefinition.ReadSettings(JsonElement.Parse(file.Attribute("settings").Read<string>()))
                : null
        );

    public static T Reading<T>(string path, Func<IH5Group, T> read)
    {
        try
        {
            using var file = H5File.OpenRead(path);
            return read(file);
        }
        catch (Exception e) when (e is not (OutOfMemoryException or InputException))
        {
            throw new InputException($"{path} cannot be read as the file that 'hmf point --out' writes: {e.Message}");
        }
    }

    private static Snapshot SnapshotIn(IH5Object member)
    {
        var group = (IH5Group)member;
        ImmutableArray<double> Values(string name) =>
            group.LinkExists(name) ? [.. group.Dataset(name).Read<double[]>()] : [];
        Histogram Of(string name) => new(Values(name), Values($"{name}_density"));
        return new(group.Attribute("t").Read<double>(), Of("theta"), Of("p"), Of("energy"), Values("f"))
        {
            FOfEnergy = Values(FOfEnergy),
        };
    }

    private static H5Group Group(Snapshot snapshot)
    {
        var group = new H5Group { [FOfEnergy] = snapshot.FOfEnergy.ToArray(), Attributes = { ["t"] = snapshot.Time } };
        if (!snapshot.Density.IsEmpty)
            group["f"] = Shaped(snapshot.Density.ToArray(), snapshot.P.Centres.Length, snapshot.Theta.Centres.Length);
        (string, Histogram)[] histograms = [("theta", snapshot.Theta), ("p", snapshot.P), ("energy", snapshot.Energy)];
        foreach (var (name, histogram) in histograms)
        {
            group[name] = histogram.Centres.ToArray();
            group[$"{name}_density"] = histogram.Density.ToArray();
        }

        return group;
    }
}

/// <summary>What a point's file holds of its <see cref="PointTrace"/>, and of how it was solved.</summary>
internal sealed record StoredPoint(
    string Method,
    ImmutableArray<(string Key, Setting Value)> Settings,
    GridPoint Point,
    ImmutableDictionary<string, double[]> Series,
    (double From, double To)? Window,
    ImmutableArray<Snapshot> Snapshots,
    Snapshot? State,
    ImmutableArray<(string Method, Snapshot State)> Theories
)
{
    /// <inheritdoc cref="PointTrace.FastestLine"/>
    public double FastestLine { get; init; }

    /// <inheritdoc cref="PointTrace.MeanP"/>
    public double MeanP { get; init; }

    /// <summary>The rows of a finite system's series may grow with t.</summary>
    public bool HasEvenRows =>
        Series["t"] is not [_, var first, .., var last] times || Math.Abs(last / first - (times.Length - 1)) < 1e-3;
}
