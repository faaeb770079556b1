using HmfCluster.Core;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>
/// Reads a shape as spreadsheets, scripts and people write it, in three stages: text to cells (<see cref="TableLine"/>
/// and <see cref="DataBlock"/>), cells to columns (<see cref="TableColumns"/>), and columns to a shape
/// (<see cref="Symmetrising"/>).
/// </summary>
internal static class ShapeTable
{
    public const int MaxRows = 1_000_000;
    private const int MaxMebibytes = 64;

    private const string Stretched =
        "covers the whole turn, but is stretched or squeezed to give each m0, and so becomes another shape. "
        + "theta_shape = \"cosine\" and \"von-mises\" are not: they reach m0 by their depth";

    /// <param name="path">The file.</param>
    /// <param name="key">The key that named it, which says whether x is an angle.</param>
    /// <exception cref="InputException">It is no shape, or could be two.</exception>
    public static Setting.Table Read(string path, string key) => Choose(Columns(path), $"{path}: {key}", key);

    /// <summary>Rows that were written in the sweep file need only the last stage.</summary>
    public static Setting.Table FromRows(IEnumerable<(double X, double Density)> rows, string key) =>
        Choose([new([.. rows], [])], key, key);

    /// <summary>Whether the file holds columns of numbers, and so may be somebody's input.</summary>
    public static bool IsAt(string path)
    {
        try
        {
            // A map's own table is large, and its header gives it away.
            return File.Exists(path)
                && File.ReadLines(path).FirstOrDefault() is not ['m', '0', ..]
                && !Columns(path)[0].Rows.IsEmpty;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static List<Reading> Columns(string path)
    {
        var text = TextFile.Read(path, MaxMebibytes);
        if (text.AsSpan().Count('\n') > MaxRows + 1000)
            throw new InputException($"{path}: the table is over the limit of {MaxRows} rows");
        return [.. TableColumns.Readings(DataBlock.Find(TableLine.Split(text), Faults.In(path)))];
    }

    /// <summary>A table of phase space repeats its x, or has momenta of both signs in no order.</summary>
    private static string HintFor(List<Reading> columns)
    {
        var rows = columns[0].Rows;
        var repeatsX = rows.CountBy(row => row.X).Any(same => same.Value > 2);
        var isSigned = rows.Count(row => row.Density < 0) > rows.Length / 5;
        return repeatsX || isSigned || columns.Count > 3
            ? ". If it is a table of phase space, list its particles for 'hmf point --method n-body --from FILE'"
            : "";
    }

    private static Setting.Table Choose(List<Reading> columns, string name, string key)
    {
        var isAngle = key.StartsWith("theta", StringComparison.OrdinalIgnoreCase);
        var readings = columns.ConvertAll(given => (Given: given.Rows, Shape: Symmetrising.Apply(given, isAngle)));
        var shapes = readings.FindAll(reading => reading.Shape.Problem is null);
        if (shapes.TrueForAll(reading => reading.Shape.IsOnlyRival))
            throw new InputException($"{name} {readings[0].Shape.Problem}{HintFor(columns)}");

        var (given, shape) = shapes.Find(reading => !reading.Shape.IsOnlyRival);
        var rival = shapes.Select(other => other.Shape).FirstOrDefault(other => !other.Rows.SequenceEqual(shape.Rows));
        if (rival is not null)
        {
            throw new InputException(
                $"{name} can be read in two ways: with {shape.Choice}; or with {rival.Choice}. "
                    + "Put a header above the data that calls the two columns x and density"
                    + HintFor(columns)
            );
        }

        if (isAngle && Circle.Centred(shape.Rows) is { } turn && Circle.FillsTheTurn(turn))
            shape = shape.Warning(Stretched);
        return new(shape.Rows) { Origin = new(name, given, shape.Remarks) };
    }
}
