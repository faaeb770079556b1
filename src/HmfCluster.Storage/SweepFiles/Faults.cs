namespace HmfCluster.Storage.SweepFiles;

/// <summary>Gathers the faults of one input, so that the user sees them all at once.</summary>
/// <param name="place">
/// Names a line, from 1; line 0 is the whole input. Null where the place goes without saying.
/// </param>
internal sealed class Faults(Func<int, string>? place)
{
    private const int MaxShown = 100;
    private readonly List<(int Line, string Message)> found = [];

    public int Count => found.Count;

    /// <summary>What was mended, and so is no fault. Each names its place.</summary>
    public ImmutableArray<string> Remarks { get; private set; } = [];

    public static Faults In(string path) => new(line => line > 0 ? $"{path}:{line}" : path);

    public void Add(int line, string message) => found.Add((line, message));

    public void Remark(int line, string message) => Remarks = Remarks.Add(Placed(line, message));

    public void ThrowIfAny()
    {
        var distinct = found.Distinct().OrderBy(fault => fault.Line).ToList();
        var shown = distinct.Take(MaxShown).Select(fault => Placed(fault.Line, fault.Message));
        if (distinct.Count > 0)
            throw new InputException(
                distinct.Count > MaxShown ? shown.Append($"and {distinct.Count - MaxShown} more errors") : shown
            );
    }

    private string Placed(int line, string message) => place is null ? message : $"{place(line)}: {message}";
}
