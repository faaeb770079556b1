using System.CommandLine;
using HmfCluster.Reports.Views;
using HmfCluster.Storage.SweepFiles;

namespace HmfCluster.Cli.Commands;

/// <summary>The flags of <c>hmf plot</c> that say what a figure shows.</summary>
internal sealed class ViewFlags
{
    public Option<string[]> Maps { get; } = Flags.Texts("--map", "NAME", "Repeat it for several. Default: all.");

    public Option<string[]> Columns { get; } =
        Flags.Texts("--column", "NAME", "Any column of numbers, or state. Repeat it for several. Default: m_qss.");

    public Option<string> Minus { get; } = Flags.Text("--minus", "MAP", "Draw the difference from this map.");

    public Option<string> X { get; } =
        Flags.Text("--x", "KEY", "m0, energy, u, or a varied key. Alone it gives curves.");

    public Option<string> Y { get; } = Flags.Text("--y", "KEY", "Another, for a plane.");

    public Option<string[]> M0s { get; } = Flags.Texts("--m0", "X", "Draw the cut at this m0. Repeat it for several.");

    public Option<string[]> Energies { get; } = Flags.Texts("--energy", "X", "The same at this energy.");

    public Option<string[]> At { get; } =
        Flags.Texts("--at", "KEY=VALUE", "One slice of a varied map, or t=TIME for a point's snapshot.");

    public Option<bool> Stability { get; } =
        new("--stability") { Description = "On a plane: draw where the start at m0 = 0 becomes unstable." };

    public Option<string[]> Boundaries { get; } =
        Flags.Texts("--boundary", "MAP", "Lay that map's boundary or transitions over a plane. May be repeated.");

    public LookFlags Look { get; } = new();

    public IEnumerable<Option> All =>
        [Maps, Columns, Minus, X, Y, M0s, Energies, At, Stability, Boundaries, .. Look.All];

    public View Read(ParseResult parsed)
    {
        decimal[] Cuts(Option<string[]> flag, AxisReader axis) =>
            [.. (parsed.GetValue(flag) ?? []).Select(text => PointRequest.Coordinate(axis, text)).Distinct()];

        return new()
        {
            Maps = parsed.GetValue(Maps) ?? [],
            Columns = parsed.GetValue(Columns) ?? [],
            Minus = parsed.GetValue(Minus),
            X = parsed.GetValue(X),
            Y = parsed.GetValue(Y),
            M0s = Cuts(M0s, AxisReader.M0),
            Energies = Cuts(Energies, AxisReader.Energy),
            At = parsed.GetValue(At) ?? [],
            ShowsStability = parsed.GetValue(Stability),
            Boundaries = parsed.GetValue(Boundaries) ?? [],
            Look = Look.Read(parsed),
        };
    }
}
