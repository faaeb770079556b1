using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>A map whose method is not the last run's.</summary>
/// <param name="Map">Its name.</param>
/// <param name="What">What differs.</param>
/// <param name="Kept">How many of its stored results serve the new method too.</param>
/// <param name="Lost">How many do not.</param>
/// <param name="Why">What a release has corrected, if nothing else differs.</param>
internal sealed record MapChange(string Map, string What, long Kept, long Lost, string? Why)
{
    /// <summary>For the log.</summary>
    public string Sentence
    {
        get
        {
            var fate = Kept == 0 ? "" : $"{Kept} stored result(s) still count, and ";
            return Why is null
                ? $"Map {Map} has changed ({What}); {fate}{Lost} earlier result(s) are kept, but do not count for it"
                : $"Map {Map} was solved by an earlier release, in which {Why} ({What}); "
                    + $"{fate}{Lost} result(s) will be solved again";
        }
    }

    /// <summary>Names what tells two maps' methods apart. It compares the first slices that differ.</summary>
    public static string Between(StoredMap before, StoredMap now)
    {
        var (old, changed) = before.Slices.Zip(now.Slices).FirstOrDefault(pair => pair.First.Text != pair.Second.Text);
        return old is null ? "the keys or values of vary" : string.Join(", ", Differences(old.Parsed, changed.Parsed));
    }

    private static IEnumerable<string> Differences(MethodDefinition before, MethodDefinition now)
    {
        if (before.Name != now.Name)
            return [$"method from {before.Name} to {now.Name}"];

        var ofSettings = before
            .Settings.Concat(now.Settings)
            .Select(setting => setting.Key)
            .Distinct()
            .Select(key => Change(key, Value(before, key), Value(now, key)));
        var ofNumerics = Change("numerics version", $"{before.NumericsVersion}", $"{now.NumericsVersion}");
        var ofComponents = before.Components.Zip(now.Components, (old, component) =>
            Change($"numerics version of {component.Name}", $"{old.NumericsVersion}", $"{component.NumericsVersion}")
        );
        return ofSettings.Append(ofNumerics).Concat(ofComponents).OfType<string>();
    }

    /// <summary>Null if there is none. A table is too long to show.</summary>
    private static string? Change(string what, string before, string now)
    {
        if (before == now)
            return null;
        return before.Length + now.Length > 120 ? what : $"{what} from {before} to {now}";
    }

    private static string Value(MethodDefinition definition, string key) =>
        definition.Settings.FirstOrDefault(setting => setting.Key == key).Value is { } value
            ? MethodDefinition.Literal(value)
            : "unset";
}
