namespace HmfCluster.Storage;

/// <summary>
/// The user's input is at fault. Each message names a cause; the command prints them all and exits with 2.
/// </summary>
internal sealed class InputException(params IEnumerable<string> messages) : Exception(string.Join('\n', messages))
{
    public ImmutableArray<string> Messages { get; } = [.. messages];
}
