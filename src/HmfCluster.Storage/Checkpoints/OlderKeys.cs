using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// Release 1.3 stored results under their whole definition, with the keys that only read a run. Those rows stay where
/// they are, and count for the run.
/// </summary>
/// <param name="stored">All definitions of a checkpoint.</param>
internal sealed class OlderKeys(IEnumerable<string> stored)
{
    private readonly ILookup<string, string> byRun = (
        from text in stored
        where Keys.OnlyReading.Any(key => text.Contains(key, StringComparison.Ordinal))
        let run = MethodDefinition.FromJson(text)?.Run().ToJson()
        where run is not null && run != text
        select (Run: run, Text: text)
    ).ToLookup(one => one.Run, one => one.Text);

    /// <summary>The definitions under which the results of a run may be stored, its own first.</summary>
    public IEnumerable<string> With(string run) => byRun[run].Prepend(run);

    /// <summary>The results of several definitions or files as one. The first that has not failed counts.</summary>
    public static Dictionary<GridPoint, PointResult> Joined(List<Dictionary<GridPoint, PointResult>> stored)
    {
        if (stored is [var only])
            return only;
        Dictionary<GridPoint, PointResult> results = [];
        foreach (var (point, result) in stored.SelectMany(rows => rows))
        {
            if (results.GetValueOrDefault(point)?.Status is null or PointStatus.Failed)
                results[point] = result;
        }

        return results;
    }
}
