using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories.Moments;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>The closed forms behind the LO and NLO maps.</summary>
internal static class TheoryFigures
{
    private static readonly ImmutableArray<(double Energy, string Text)> Energies =
    [
        (-0.25, "−0.25"),
        (-0.1, "−0.1"),
        (0, "0"),
        (0.1, "0.1"),
        (EnergyLine.Hot.Energy, EnergyLine.Hot.Text),
        (0.3, "0.3"),
    ];

    /// <summary>The figures that go with a method, by file name.</summary>
    public static IEnumerable<(string Name, Figure Figure)> For(string method) =>
        method switch
        {
            "lo" =>
            [
                ("effective-potential", Potential(ClosedForms.EffectivePotential, "effective potential", -2, 1.3)),
                (
                    "reflected-potential",
                    Potential(ClosedForms.ReflectedPotential, "effective potential, reflected at $x$ = 2", -1.35, 1.15)
                ),
            ],
            "nlo" => [("nlo-initial-magnetisation", InitialMagnetisation())],
            _ => [],
        };

    private static Figure Potential(Func<double, double, double> potential, string title, double from, double to)
    {
        var xs = Enumerable.Range(0, 401).Select(k => k / 100.0);
        var lines = Energies.Select(
            (curve, index) =>
                new Line(
                    $"$ε$ = {curve.Text}",
                    new(Palette.Series[index], []),
                    [.. xs.Select(x => (x, potential(x, curve.Energy)))]
                )
        );
        Line Guide(params ImmutableArray<(double, double)> ends) => new("", Pen.Dashed(Palette.Guide), ends);
        return LineFigure.Draw(
            title,
            Scale.Linear("$x$ = 2(1 − $m$)", 0, 4),
            Scale.Linear("$V_{eff}(x)$", from, to),
            [.. lines, Guide((0, 0), (4, 0)), Guide((2, from), (2, to))],
            Look.Screen
        );
    }

    private static Figure InitialMagnetisation()
    {
        const int Cells = 1000;
        var panel = new Panel(
            SKRect.Create(82, 34, 420, 400),
            Scale.Linear("$I_{2,0}$", 0, 12, 6),
            Scale.Linear("$b_1$", 1, 3)
        )
        {
            Title = "initial magnetisation at next-to-leading order",
        };
        var outside = Palette.Status(PointStatus.Unphysical);
        return new Figure(600, 486, canvas =>
        {
            using var raster = new Raster(panel);
            raster.FillGrid(Cells, Cells, ColourOf);
            raster.Draw(canvas);
            panel.Draw(canvas);
            Raster.DrawColourBar(canvas, panel, Scale.Linear(Captions.M0, 0, 1));
        }).WithLegend([new("unphysical: $m_0 < 0$ or $m_0 > 1$", outside, Symbol.Fill)]);

        SKColor ColourOf(int column, int row)
        {
            var m0 = ClosedForms.NloMagnetisation(Centre(panel.X, column), Centre(panel.Y, row));
            return m0 is >= 0 and <= 1 ? Palette.Value(m0) : outside;
        }

        static double Centre(Scale scale, int index) => double.Lerp(scale.From, scale.To, (index + 0.5) / Cells);
    }
}
