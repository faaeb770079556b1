using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// One row that is committed with the results it counts, so that a status needs to read none of them.
/// </summary>
internal static partial class ProgressTable
{
    public static (Progress Progress, DateTimeOffset Written) Read(CheckpointFile file)
    {
        try
        {
            return file.Rows("SELECT summary, written FROM progress")
                .Select(row =>
                    (
                        JsonSerializer.Deserialize(row.GetString(0), Json.Default.Progress)
                            ?? throw new JsonException(),
                        DateTimeOffset.Parse(row.GetString(1), CultureInfo.InvariantCulture)
                    )
                )
                .Single();
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException)
        {
            throw file.Damaged("its progress cannot be read");
        }
    }

    public static void Replace(CheckpointFile file, Progress progress) =>
        file.Execute(
            "REPLACE INTO progress VALUES (1, $1, $2)",
            DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture),
            JsonSerializer.Serialize(progress, Json.Default.Progress)
        );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(Progress))]
    private sealed partial class Json : JsonSerializerContext;
}
