using HmfCluster.Core.Measurements;

namespace HmfCluster.Core.Methods;

/// <summary>A method before its settings are chosen.</summary>
/// <param name="Name">The value of <c>method</c> in a sweep file.</param>
/// <param name="NumericsVersion">
/// Raised whenever a change moves any result, so that no checkpoint or worker mixes old and new.
/// </param>
/// <param name="Role">Whether it predicts the dynamics or solves it.</param>
/// <param name="Configure">
/// Reads every key, valid or not, and returns the solver. That is dropped if the reader found a fault.
/// </param>
internal sealed record MethodKind(
    string Name,
    int NumericsVersion,
    MethodRole Role,
    Func<SettingReader, ISolver> Configure
)
{
    /// <summary>
    /// The methods that this one is composed of. Their versions are in its definition, so its results go stale with
    /// theirs.
    /// </summary>
    public ImmutableArray<MethodKind> Components { get; init; } = [];

    /// <summary>The latest rises of its version, one for each, as far back as release 1.2.</summary>
    public ImmutableArray<Correction> Corrections { get; init; } = [];

    /// <summary>What its results may have beyond the columns of every method.</summary>
    public ImmutableArray<Quantity> Quantities { get; init; } = [];

    /// <summary>The quantities that have an error of their own in it, where other methods give that of m_qss.</summary>
    public ImmutableArray<string> OwnErrors { get; init; } = [];

    /// <summary>Whether its answer is the same for every start of an energy, tilted or not.</summary>
    public bool IgnoresStart { get; init; }

    /// <summary>Numbers that fix the state which it predicts.</summary>
    public ImmutableArray<Quantity> Parameters { get; init; } = [];

    /// <summary>All the keys that it takes, with the defaults that they have when none is given.</summary>
    public ImmutableArray<Key> KeysWith(ImmutableArray<Measurement> measurements)
    {
        var reader = new SettingReader([]) { Measurements = measurements };
        Configure(reader);
        return reader.Offered;
    }

    /// <summary>What a key's values must be multiples of, if it takes whole numbers.</summary>
    public int? MultipleOf(string name) =>
        KeysWith([]).FirstOrDefault(key => key.Name == name && key.Type == KeyType.Whole)?.MultipleOf;
}

internal enum MethodRole
{
    Theory,
    Simulation,
}
