using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using Microsoft.Data.Sqlite;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>Results as rows. Each has a checksum, since SQLite checks a file's structure and not its values.</summary>
internal static class ResultsTable
{
    private static readonly string[] Words = [.. Enum.GetValues<PointStatus>().Select(status => status.Word())];

    /// <summary>The results of each definition in turn.</summary>
    public static List<Dictionary<GridPoint, PointResult>> Read(CheckpointFile file, IEnumerable<string> definitions)
    {
        // Many rows have the same note, and share one copy of it.
        Dictionary<string, string> notes = [];
        var query = QueryOf(file);
        return [.. definitions.Select(definition => Read(file, file.Rows(query, definition), definition, notes))];
    }

    /// <summary>The results of one definition at some points.</summary>
    public static Dictionary<GridPoint, PointResult> Read(
        CheckpointFile file,
        string definition,
        IEnumerable<GridPoint> points
    )
    {
        var query = $"{QueryOf(file)} AND m0 = $2 AND energy = $3";
        var rows = points.SelectMany(point =>
            file.Rows(query, definition, GridPoint.Format(point.M0), GridPoint.Format(point.Energy))
        );
        return Read(file, rows, definition, notes: []);
    }

    /// <summary>The number of rows, and the sum of their checksums.</summary>
    public static string Tally(CheckpointFile file) =>
        $"{file.Execute("SELECT count(*) || ':' || coalesce(sum(checksum), 0) FROM results")}";

    /// <summary>Only a failed result is ever replaced.</summary>
    public static void Add(
        CheckpointFile file,
        string definition,
        IEnumerable<KeyValuePair<GridPoint, PointResult>> results
    )
    {
        var methodId = MethodsTable.IdOf(file, definition);
        var hasSeries = results.Any(row => !row.Value.FurtherColumns.Series.IsEmpty);
        if (hasSeries)
            file.MakeRoomForSeries();
        var columns = $"status, m_qss, m_std, error, energy_drift, note, checksum, own{(hasSeries ? ", series" : "")}";
        var places = $"$4, $5, $6, $7, $8, $9, $10, $11{(hasSeries ? ", $12" : "")}";
        using var insert = file.Command(
            $"""
            INSERT INTO results (method, m0, energy, {columns}) VALUES ($1, $2, $3, {places})
            ON CONFLICT DO UPDATE SET ({columns}) = ({places}) WHERE status = 'failed'
            """,
            new object?[hasSeries ? 12 : 11]
        );
        var ofDefinition = Crc(uint.MaxValue, definition);
        foreach (var (point, result) in results)
        {
            var m0 = GridPoint.Format(point.M0);
            var energy = GridPoint.Format(point.Energy);
            var own = result.FurtherColumns.ToJson();
            var series = MemoryMarshal.AsBytes(result.FurtherColumns.Series.AsSpan());
            ReadOnlySpan<object?> values =
            [
                methodId,
                m0,
                energy,
                Words[(int)result.Status],
                result.MQss,
                result.MStd,
                result.Error,
                result.EnergyDrift,
                result.Note,
                Checksum(ofDefinition, m0, energy, result, own, series),
                own,
                series.IsEmpty ? null : series.ToArray(),
            ];
            for (var i = 0; i < insert.Parameters.Count; i++)
                insert.Parameters[i].Value = values[i] ?? DBNull.Value;
            insert.ExecuteNonQuery();
        }
    }

    private static string QueryOf(CheckpointFile file)
    {
        var laterColumns = file.PresentFormat switch
        {
            1 => "'', NULL",
            2 => "own, NULL",
            _ => "own, series",
        };
        return $"""
            SELECT m0, energy, status, m_qss, m_std, error, energy_drift, note, checksum, {laterColumns}
            FROM results WHERE method = (SELECT id FROM methods WHERE definition = $1)
            """;
    }

    private static Dictionary<GridPoint, PointResult> Read(
        CheckpointFile file,
        IEnumerable<SqliteDataReader> rows,
        string definition,
        Dictionary<string, string> notes
    )
    {
        Dictionary<GridPoint, PointResult> results = [];
        var ofDefinition = Crc(uint.MaxValue, definition);
        foreach (var row in rows)
        {
            var m0 = row.GetString(0);
            var energy = row.GetString(1);
            var status = Array.IndexOf(Words, row.GetString(2));
            var note = row.GetString(7);
            var own = row.GetString(9);
            notes.TryAdd(note, note);
            var result = new PointResult(
                (PointStatus)status,
                Real(row, 3),
                Real(row, 4),
                Real(row, 5),
                Real(row, 6),
                notes[note]
            );
            var series = row.IsDBNull(10) ? [] : row.GetFieldValue<byte[]>(10);
            if (status < 0 || Checksum(ofDefinition, m0, energy, result, own, series) != row.GetInt64(8))
                throw file.Damaged($"the result at ({m0}, {energy}) fails its checksum");
            var further = own.Length == 0 ? ColumnValues.None : ColumnValues.FromJson(own);
            if (series.Length > 0)
                further = further with { Series = [.. MemoryMarshal.Cast<byte, float>(series)] };
            results[new(Coordinate(m0), Coordinate(energy))] = result with { FurtherColumns = further };
        }

        return results;
    }

    private static double? Real(SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetDouble(column);

    private static decimal Coordinate(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static long Checksum(
        uint crc,
        string m0,
        string energy,
        PointResult result,
        string own,
        ReadOnlySpan<byte> series
    )
    {
        foreach (var text in (ReadOnlySpan<string>)[m0, energy, Words[(int)result.Status], result.Note])
            crc = Crc(crc, text);
        foreach (var number in (ReadOnlySpan<double?>)[result.MQss, result.MStd, result.Error, result.EnergyDrift])
            crc = Crc(crc, number);

        // Without values of its own, a row has the checksum of format 1.
        if (own.Length > 0)
            crc = Crc(crc, own);
        return ~Crc(crc, series);
    }

    private static uint Crc(uint crc, string text) =>
        BitOperations.Crc32C(Crc(crc, Encoding.UTF8.GetBytes(text)), (byte)0);

    private static uint Crc(uint crc, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var next in bytes)
            crc = BitOperations.Crc32C(crc, next);
        return crc;
    }

    // SQLite drops the sign of a zero.
    private static uint Crc(uint crc, double? number) =>
        BitOperations.Crc32C(
            crc,
            number switch
            {
                null => ulong.MaxValue,
                0 => 0,
                { } x => BitConverter.DoubleToUInt64Bits(x),
            }
        );
}
