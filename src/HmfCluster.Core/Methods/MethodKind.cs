namespace HmfCluster.Core.Methods;

/// <summary>A method before its settings are chosen.</summary>
/// <param name="Name">The value of <c>method</c> in a sweep file.</param>
/// <param name="NumericsVersion">Raised whenever a change moves any result, so that no checkpoint or worker mixes old and new.</param>
/// <param name="Role">Whether it predicts the dynamics or solves it.</param>
/// <param name="Configure">Reads every key, valid or not, and returns the solver. That is dropped if the reader found a fault.</param>
internal sealed record MethodKind(string Name, int NumericsVersion, MethodRole Role, Func<SettingReader, ISolver> Configure)
{
    /// <summary>
    /// The methods that this one is composed of. Their versions are in its definition, so its results go stale with
    /// theirs.
    /// </summary>
    public ImmutableArray<MethodKind> Parts { get; init; } = [];
}

internal enum MethodRole { Theory, Simulation }
