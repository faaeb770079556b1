using HmfCluster.Actors.Events;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using Serilog.Events;

namespace HmfCluster.Cli.Output;

/// <summary>Shows a user what their shape tables became.</summary>
internal static class Shapes
{
    /// <summary>Says all that was guessed, skipped, mirrored or averaged, once for each table.</summary>
    public static void LogReading(IEnumerable<Method> methods)
    {
        var origins = methods
            .SelectMany(method => method.Tables)
            .Select(shape => shape.Table.Origin)
            .OfType<TableOrigin>();
        var remarks = origins.SelectMany(origin => origin.Remarks, (origin, remark) => (origin.Name, remark));
        foreach (var (name, remark) in remarks.Distinct())
            Event
                .Remark.Log()
                .Write(
                    remark.IsWarning ? LogEventLevel.Warning : LogEventLevel.Information,
                    "{Table:l}: {Remark:l}",
                    name,
                    remark.Text
                );
    }

    /// <summary>
    /// A map from a checkpoint has lost the rows as given, so it leaves in place a figure that shows them.
    /// </summary>
    public static void Write(string folder, Map map, FileBatch files, bool hasFigures = true)
    {
        files.Write(() => ShapeFiles.Write(folder, map));
        if (!hasFigures)
            return;
        foreach (var (name, key, table) in ShapeFiles.Of(map).Where(one => FamilyKeys.Tables.Contains(one.Key)))
        {
            var stem = Path.Combine(folder, name);
            if (table.Origin is not null || !File.Exists($"{stem}.png"))
                files.Write(() => ShapeFigure.Draw(map.Name, key, table).Save(stem));
        }
    }
}
