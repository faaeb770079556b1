using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A line that <c>hmf solve</c> has read.</summary>
/// <param name="Id">As JSON.</param>
/// <param name="Asked">Null if it is refused.</param>
/// <param name="Refusal">Why it is.</param>
internal sealed record Request(string Id, PointRequest? Asked, string Refusal = "")
{
    public const string NoId = "null";
}

/// <summary>Reads lines of JSON, each with the keys of a [[map]] for one point.</summary>
internal sealed class RequestReader(MethodCatalog catalog)
{
    private const int MostRemembered = 16;

    /// <summary>By the text of their keys. Building a method can cost more than solving a point of it.</summary>
    private readonly Dictionary<string, Method> remembered = [];

    public Request Read(ReadOnlyMemory<byte> line)
    {
        var id = Request.NoId;
        try
        {
            using var document = Parse(line.Span.StartsWith(Encoding.UTF8.Preamble) ? line[3..] : line);
            var keys = document.RootElement.EnumerateObject().ToLookup(key => Names.Match("id", key.Name));
            id = keys[true].Select(key => key.Value.GetRawText()).FirstOrDefault(id);
            return new(id, Resolve([.. keys[false]]));
        }
        catch (InputException e)
        {
            return new(id, Asked: null, string.Join("; ", e.Messages));
        }
        catch (InvalidOperationException e)
            when (e.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            // JSON allows half of a surrogate pair, which no text can hold.
            return new(id, Asked: null, $"this line has a faulty text: {e.Message}");
        }
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> line)
    {
        if (!Utf8.IsValid(line.Span))
            throw new InputException("this line is not UTF-8");
        if (!line.Span.TrimStart(" \t"u8).StartsWith("{"u8))
            throw new InputException(
                """a request is one JSON object, such as {"method": "nlo", "m0": 0.5, "energy": 0}"""
            );
        try
        {
            return JsonDocument.Parse(line);
        }
        catch (JsonException e)
        {
            throw new InputException($"this line is not JSON from byte {e.BytePositionInLine + 1} on");
        }
    }

    private static TomlValue ValueOf(string key, JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Number:
                var digits = json.GetRawText();
                return new TomlValue.Number(1, double.Parse(digits, CultureInfo.InvariantCulture), digits);
            case JsonValueKind.String:
                return new TomlValue.Text(1, json.GetString()!);
            case JsonValueKind.Array:
                return new TomlValue.Array(1, [.. json.EnumerateArray().Select(item => ValueOf(key, item))]);
            case JsonValueKind.Object:
                return new TomlValue.Table(1);
            case JsonValueKind.Null:
                throw new InputException($"{TextFile.Excerpt(key)} cannot be null; leave it out for its default");
            default:
                return new TomlValue.Flag(1, json.GetBoolean());
        }
    }

    private PointRequest Resolve(List<JsonProperty> keys)
    {
        var faults = new Faults(place: null);
        var map = new TomlValue.Table(1);
        foreach (var key in keys.Where(key => !map.Entries.TryAdd(key.Name, ValueOf(key.Name, key.Value))))
            faults.Add(1, $"{TextFile.Excerpt(key.Name)} is given twice");

        var ofMethod = string.Join(',', keys.Where(key => !key.NameEquals("m0") && !key.NameEquals("energy")));
        ImmutableArray<string> remarks = [];
        Method? ReadMethod()
        {
            if (remembered.TryGetValue(ofMethod, out var known))
                return known;
            var method = new MethodReader(catalog, "").Read(map, faults).Slices.FirstOrDefault();
            remarks = faults.Remarks;
            if (remembered.Count == MostRemembered)
                remembered.Clear();

            // A file may change between two requests.
            if (method is not null && !PointRequest.TablePaths(map).Any())
                remembered[ofMethod] = method;
            return method;
        }

        var request = PointRequest.Resolve(map, faults, spell: key => key, ReadMethod);
        return request with { Remarks = remarks };
    }
}
