namespace HmfCluster.Storage.Files;

internal static class Numbering
{
    /// <summary>The first name that is free, of those made from 1, 2, 3 and so on.</summary>
    public static string FirstFree(Func<int, FormattableString> name, Func<string, bool> isFree) =>
        Enumerable.Range(1, int.MaxValue).Select(number => FormattableString.Invariant(name(number))).First(isFree);

    /// <summary>The same for a path that nothing has yet.</summary>
    public static string FirstFreePath(Func<int, FormattableString> path) =>
        FirstFree(path, candidate => !Path.Exists(candidate));
}
