using HmfCluster.Storage;

namespace HmfCluster.Reports.Drawing;

/// <summary>What a user has chosen for one axis, or for the colours.</summary>
/// <param name="Range">The values that it spans, in place of the data's.</param>
/// <param name="IsLogarithmic">Whether it must be. It may be so by itself too.</param>
/// <param name="Label">In place of its own.</param>
internal readonly record struct AxisLook(
    (double Low, double High)? Range = null,
    bool IsLogarithmic = false,
    string? Label = null
)
{
    /// <summary>With the choices of another where it has none.</summary>
    public AxisLook Or(AxisLook other) =>
        new(Range ?? other.Range, IsLogarithmic || other.IsLogarithmic, Label ?? other.Label);

    /// <summary>The scale that these values would get by themselves, as the user wants it.</summary>
    /// <exception cref="InputException">It is to be logarithmic, and to reach 0.</exception>
    public Scale Shape(Scale usual, IEnumerable<double> values)
    {
        if (IsLogarithmic && Range?.Low <= 0)
            throw new InputException("a logarithmic scale needs a range that begins above 0, such as 0.001,1");
        var scale = IsLogarithmic && !usual.IsLogarithmic ? Scale.Logarithmic(usual.Label, values) : usual;
        return scale.Between(Range) with { Label = Label ?? usual.Label };
    }

    /// <summary>For an axis whose points would silently be lost.</summary>
    /// <exception cref="InputException">A logarithmic scale cannot show them.</exception>
    public void RequireRoomFor(string name, IEnumerable<double> values)
    {
        if (IsLogarithmic && Range is null && values.Any(value => value < 0))
            throw new InputException($"{name} has values below 0, so its logarithmic axis needs a range above 0");
    }
}
