using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using HmfCluster.Core.Measurements;

namespace HmfCluster.Core.Methods;

/// <summary>A method as data. Its JSON keys results in checkpoints, so the spelling must never change.</summary>
internal sealed record MethodDefinition(
    string Name,
    int NumericsVersion,
    ImmutableArray<(string Key, Setting Value)> Settings
)
{
    /// <summary>The key of an ensemble's size, and the one that picks a single realisation in its place.</summary>
    public const string RealisationsKey = "realisations";
    public const string RealisationKey = "realisation";

    public const int KeyLength = 32;

    /// <summary>The numerics versions of the methods that this one is composed of.</summary>
    public ImmutableArray<(string Name, int NumericsVersion)> Components { get; init; } = [];

    public static MethodDefinition FromMethod(Method method) =>
        new(method.Name, method.NumericsVersion, method.Settings)
        {
            Components = [.. method.Kind.Components.Select(component => (component.Name, component.NumericsVersion))],
        };

    /// <summary>Null if the text is not a definition.</summary>
    public static MethodDefinition? FromJson(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            return new(
                root.GetProperty("method").GetString() ?? "",
                root.GetProperty("numerics").GetInt32(),
                ReadSettings(root.GetProperty("settings"))
            )
            {
                Components = root.TryGetProperty("parts", out var components)
                    ?
                    [
                        .. components
                            .EnumerateObject()
                            .Select(component => (component.Name, component.Value.GetInt32())),
                    ]
                    : [],
            };
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or IndexOutOfRangeException
            )
        {
            return null;
        }
    }

    /// <summary>A hash of a definition's text, which may be long.</summary>
    public static string KeyOf(string json) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)))[..KeyLength];

    /// <summary>A value as text that is both JSON and TOML.</summary>
    public static string Literal(Setting setting) =>
        setting switch
        {
            Setting.Number number => Literal(number.Value),
            Setting.Text text => Quote(text.Value),
            Setting.Flag flag => flag.Value ? "true" : "false",
            Setting.Numbers numbers => $"[{string.Join(", ", numbers.Values.Select(Literal))}]",
            Setting.Texts texts => $"[{string.Join(", ", texts.Values.Select(Quote))}]",
            Setting.Table table =>
                $"[{string.Join(", ", table.Rows.Select(row => $"[{Literal(row.X)}, {Literal(row.Density)}]"))}]",
            _ => throw new UnreachableException(),
        };

    /// <summary>Settings as one JSON object, in their order.</summary>
    public static string Literal(IEnumerable<(string Key, Setting Value)> settings) =>
        Braced(settings.Select(setting => $"{Quote(setting.Key)}: {Literal(setting.Value)}"));

    /// <summary>The inverse of <see cref="Literal(Setting)"/>.</summary>
    public static Setting ReadValue(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.String => value.GetString() ?? "",
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ when value.GetArrayLength() > 0 && value[0].ValueKind == JsonValueKind.Array => value
                .EnumerateArray()
                .Select(row => (row[0].GetDouble(), row[1].GetDouble()))
                .ToArray(),
            _ when value.GetArrayLength() > 0 && value[0].ValueKind == JsonValueKind.String => new Setting.Texts([
                .. value.EnumerateArray().Select(item => item.GetString() ?? ""),
            ]),
            _ => value.EnumerateArray().Select(item => item.GetDouble()).ToArray(),
        };

    public static ImmutableArray<(string Key, Setting Value)> ReadSettings(JsonElement settings) =>
        [.. settings.EnumerateObject().Select(setting => (setting.Name, ReadValue(setting.Value)))];

    /// <summary>How many definitions <see cref="Members"/> gives.</summary>
    public int MemberCount => EnsembleSize ?? 1;

    private bool KeepsSeries =>
        Settings.Any(one =>
            one is (MeasurementSet.Key, Setting.Texts names) && names.Values.Contains(SeriesMeter.Name)
        );

    private int? EnsembleSize => (int?)NumberOf(RealisationsKey);

    /// <summary>Null unless that key is set to a number.</summary>
    public double? NumberOf(string key) =>
        (Settings.FirstOrDefault(setting => setting.Key == key).Value as Setting.Number)?.Value;

    /// <summary>Without the keys that only read a run. It is this very one if it has none.</summary>
    public MethodDefinition Run() =>
        Settings.Any(setting => OnlyReads(setting.Key))
            ? this with
            {
                Settings = Settings.RemoveAll(setting => OnlyReads(setting.Key)),
            }
            : this;

    /// <summary>Whether a key changes how a stored result is read, and none of its numbers.</summary>
    public bool OnlyReads(string key) =>
        Keys.OnlyReading.Contains(key) && !(key == Keys.SeriesEvery.Name && KeepsSeries);

    /// <summary>The definitions that key this one's results.</summary>
    public IEnumerable<MethodDefinition> Members() => Run().Realisations();

    /// <summary>
    /// An ensemble's realisations, or else itself. They do not name the ensemble's size, so a larger one reuses them.
    /// </summary>
    public IEnumerable<MethodDefinition> Realisations()
    {
        if (EnsembleSize is not { } size)
            return [this];

        var shared = Settings.RemoveAll(setting => setting.Key == RealisationsKey);
        return Enumerable
            .Range(1, size)
            .Select(number => this with { Settings = shared.Add((RealisationKey, number)) });
    }

    public string ToJson()
    {
        var settings = Literal(Settings.OrderBy(setting => setting.Key, StringComparer.Ordinal));
        var components = Components.Select(component => $"{Quote(component.Name)}: {component.NumericsVersion}");
        string[] composition = Components.IsEmpty ? [] : [$"\"parts\": {Braced(components)}"];
        return Braced([
            $"\"method\": {Quote(Name)}",
            $"\"numerics\": {NumericsVersion}",
            .. composition,
            $"\"settings\": {settings}",
        ]);
    }

    private static string Braced(IEnumerable<string> members) => "{" + string.Join(", ", members) + "}";

    private static string Literal(double value) => (value == 0 ? 0 : value).ToString("R", CultureInfo.InvariantCulture);

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
