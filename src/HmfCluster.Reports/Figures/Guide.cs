using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;

namespace HmfCluster.Reports.Figures;

/// <summary>A line across the (m0, ε) plane of one slice.</summary>
/// <param name="Text">For the legend.</param>
/// <param name="Pen">How it is drawn.</param>
/// <param name="Points">By ascending m0.</param>
internal sealed record Guide(string Text, Pen Pen, ImmutableArray<(double M0, double Energy)> Points)
{
    /// <summary>Whether it is a line of the model, which holds for any column.</summary>
    public bool IsEnergyLine { get; private init; }

    public static Guide FromLine(EnergyLine line) =>
        Level($"{Captions.Energy} = {line.Text}", new(Palette.EnergyLine, []) { Width = 1.4f }, line.Energy) with
        {
            IsEnergyLine = true,
        };

    /// <summary>It reaches past both ends of m0, as cells do.</summary>
    public static Guide Level(string text, Pen pen, double energy) => new(text, pen, [(-1, energy), (2, energy)]);

    /// <summary>Where m_qss = m0, for a start that is stationary there.</summary>
    public static Guide Stationary(ImmutableArray<(double M0, double Energy)> points) =>
        new($"{Captions.MQss} = {Captions.M0}", new(Palette.Blue, [4, 2]) { Width = 1.6f }, points);

    public bool IsShownIn(Look look) => look.HasGuides && (look.HasEnergyLines || !IsEnergyLine);

    /// <summary>Its point at this m0, if it has one there or is level.</summary>
    public IEnumerable<(double M0, double Energy)> At(double m0) =>
        Points.DistinctBy(point => point.Energy).ToList() is [var level]
            ? [(m0, level.Energy)]
            : Points.Where(point => point.M0 == m0);
}
