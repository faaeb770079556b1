using System.CommandLine;
using System.Text.Json.Nodes;
using HmfCluster.Core.Methods;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf methods</c>: lists the methods and their keys.</summary>
internal static class MethodsCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("methods", "List the methods, with their keys and defaults.") { json };
        command.SetAction(parsed => Console.WriteLine(parsed.GetValue(json) ? Json(catalog) : Text(catalog)));
        return command.WithExamples("hmf methods", "hmf methods --json");
    }

    private static string TypeOf(Key key) => key.Type.ToString().ToLowerInvariant();

    private static string Text(MethodCatalog catalog) =>
        string.Join(
            Environment.NewLine,
            catalog.Kinds.SelectMany(kind =>
                kind.KeysWith(catalog.Measurements)
                    .Select(key => $"  {key.Name.PadRight(16)} {TypeOf(key).PadRight(8)} {key.Default}".TrimEnd())
                    .Prepend(kind.Name)
            )
        );

    private static string Json(MethodCatalog catalog)
    {
        var methods = new JsonObject();
        foreach (var kind in catalog.Kinds)
        {
            var keys = new JsonObject();
            foreach (var key in kind.KeysWith(catalog.Measurements))
                keys[key.Name] = new JsonObject
                {
                    ["type"] = TypeOf(key),
                    ["default"] = JsonNode.Parse(key.Default?.ToString() ?? "null"),
                };
            methods[kind.Name] = keys;
        }

        return methods.ToJsonString();
    }
}
