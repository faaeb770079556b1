using HmfCluster.Core.Measurements;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Theories.Linear;
using HmfCluster.Core.Theories.LyndenBell;
using HmfCluster.Core.Theories.Moments;
using HmfCluster.Core.Theories.Pendula;
using HmfCluster.Core.Vlasov.CrossChecked;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Methods;

/// <summary>The methods that a program knows.</summary>
internal sealed record MethodCatalog(ImmutableArray<MethodKind> Kinds)
{
    public static MethodCatalog Standard { get; } =
        new([
            MomentMethods.Lo,
            MomentMethods.Nlo,
            MomentMethods.AnyOrder,
            CrossCheckedSolver.Kind,
            GridSolver.Kind,
            MarkerSolver.Kind,
            NBodySolver.Kind,
            LyndenBellSolver.Kind,
            EquilibriumSolver.Kind,
            PendulaSolver.Kind,
            LinearSolver.Kind,
        ]);

    /// <summary>What the key <c>measure</c> may name, in the order of their columns. A new one goes last.</summary>
    public ImmutableArray<Measurement> Measurements { get; init; } =
    [Frequency.Kind, SeriesMeter.Kind, LyapunovMeter.Kind, DiffusionMeter.Kind];

    /// <summary>Nodes may share a sweep only if this is equal on all of them.</summary>
    public string NumericsVersions => string.Join(' ', Kinds.Select(kind => $"{kind.Name}/{kind.NumericsVersion}"));

    public MethodCatalog With(MethodKind kind) => this with { Kinds = Kinds.Add(kind) };

    /// <summary>Builds a method, or lists every fault. Names and keys match in any letter case.</summary>
    /// <param name="name">The method's name.</param>
    /// <param name="settings">The keys given.</param>
    /// <param name="otherKeys">
    /// Keys that the caller handles itself, offered as the nearest name to a misspelt one.
    /// </param>
    public MethodOrErrors Build(
        string name,
        IEnumerable<(string Key, Setting Value)> settings,
        IEnumerable<string>? otherKeys = null
    )
    {
        if (Kinds.FirstOrDefault(kind => Names.Match(kind.Name, name)) is not { } found)
            return new(
                null,
                [new SettingError("method", Names.Unknown("method", name, Kinds.Select(kind => kind.Name)))]
            );

        var reader = new SettingReader(settings) { Measurements = Measurements };
        var solver = found.Configure(reader);
        var errors = reader.Errors(found.Name, otherKeys ?? []);
        return new(errors.IsEmpty ? new Method(found, reader, solver) : null, errors);
    }

    /// <summary>
    /// Rebuilds a stored or received method on today's numerics, whatever version the definition names.
    /// </summary>
    public MethodOrErrors Build(MethodDefinition definition) => Build(definition.Name, definition.Settings);
}

/// <summary>Either a method, or at least one error.</summary>
internal sealed record MethodOrErrors(Method? Method, ImmutableArray<SettingError> Errors);

/// <summary>A fault in the key <paramref name="Key"/>. The message stands alone.</summary>
internal sealed record SettingError(string Key, string Message);
