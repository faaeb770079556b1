using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>Cells along one axis, in ascending order of their values on it.</summary>
internal sealed record Curve(string Name, ImmutableArray<(double X, Cell Cell)> Marks)
{
    /// <summary>Whether it is one value that does not depend on the axis.</summary>
    public bool IsConstant { get; init; }

    /// <summary>A law to draw through it, where both axes are logarithmic.</summary>
    public PowerLaw? Fit { get; init; }

    public IEnumerable<Cell> Cells => Marks.Select(mark => mark.Cell);
}
