using System.Globalization;
using System.Numerics;
using System.Text;
using HmfCluster.Core;
using Microsoft.Data.Sqlite;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>Results as rows. Each has a checksum, since SQLite checks a file's structure and not its values.</summary>
internal static class ResultsTable
{
    private static readonly string[] Words = [.. Enum.GetValues<PointStatus>().Select(status => status.Word())];

    public static Dictionary<GridPoint, PointResult> Read(CheckpointFile file, string definition)
    {
        Dictionary<GridPoint, PointResult> results = [];

        // Many rows have the same note, and share one copy of it.
        Dictionary<string, string> notes = [];
        var ofDefinition = Crc(uint.MaxValue, definition);
        foreach (var row in file.Rows(
            """
            SELECT m0, energy, status, m_qss, m_std, error, energy_drift, note, checksum FROM results
            WHERE method = (SELECT id FROM methods WHERE definition = $1)
            """,
            definition))
        {
            var (m0, energy, status) = (row.GetString(0), row.GetString(1), Array.IndexOf(Words, row.GetString(2)));
            var note = row.GetString(7);
            note = notes.TryGetValue(note, out var same) ? same : notes[note] = note;
            var result = new PointResult((PointStatus)status, Real(row, 3), Real(row, 4), Real(row, 5), Real(row, 6), note);
            if (status < 0 || Checksum(ofDefinition, m0, energy, result) != row.GetInt64(8))
                throw file.Damaged($"the result at ({m0}, {energy}) fails its checksum");
            results[new(decimal.Parse(m0, CultureInfo.InvariantCulture), decimal.Parse(energy, CultureInfo.InvariantCulture))] = result;
        }

        return results;
    }

    /// <summary>Only a failed result is ever replaced.</summary>
    public static void Add(CheckpointFile file, string definition, IEnumerable<KeyValuePair<GridPoint, PointResult>> results)
    {
        var methodId = MethodsTable.IdOf(file, definition);
        using var insert = file.Command(
            """
            INSERT INTO results VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
            ON CONFLICT DO UPDATE SET (status, m_qss, m_std, error, energy_drift, note, checksum) = ($4, $5, $6, $7, $8, $9, $10)
            WHERE status = 'failed'
            """,
            new object?[10]);
        var ofDefinition = Crc(uint.MaxValue, definition);
        foreach (var (point, result) in results)
        {
            var (m0, energy) = (GridPoint.Format(point.M0), GridPoint.Format(point.Energy));
            ReadOnlySpan<object?> values =
            [
                methodId, m0, energy, Words[(int)result.Status], result.MQss, result.MStd, result.Error, result.EnergyDrift, result.Note,
                Checksum(ofDefinition, m0, energy, result),
            ];
            for (var i = 0; i < values.Length; i++)
                insert.Parameters[i].Value = values[i] ?? DBNull.Value;
            insert.ExecuteNonQuery();
        }
    }

    private static double? Real(SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetDouble(column);

    private static long Checksum(uint ofDefinition, string m0, string energy, PointResult result)
    {
        var crc = Crc(Crc(Crc(Crc(ofDefinition, m0), energy), Words[(int)result.Status]), result.Note);
        return ~Crc(Crc(Crc(Crc(crc, result.MQss), result.MStd), result.Error), result.EnergyDrift);
    }

    private static uint Crc(uint crc, string text)
    {
        foreach (var next in Encoding.UTF8.GetBytes(text))
            crc = BitOperations.Crc32C(crc, next);
        return BitOperations.Crc32C(crc, (byte)0);
    }

    // SQLite drops the sign of a zero.
    private static uint Crc(uint crc, double? number) =>
        BitOperations.Crc32C(crc, number switch { null => ulong.MaxValue, 0 => 0, { } x => BitConverter.DoubleToUInt64Bits(x) });
}
