using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Html;

/// <summary>The lines that the page lays over a map's charts: guides, transitions and fitted laws.</summary>
internal sealed class PackedLines(MapStack stack, Look look)
{
    /// <summary>For each slice, those of its plane over m0 and the energy.</summary>
    public IEnumerable<IEnumerable<object>> Guides =>
        from slice in stack.Map.M0.Count > 1 && stack.Map.Energy.Count > 1 ? stack.Slices : []
        select Sheet
            .Showing(slice, Quantity.MQss)
            .Guides.Where(guide => guide.IsShownIn(look))
            .Select(guide => new { Line = Line(guide.Text, guide.Pen, guide.Points), guide.IsEnergyLine });

    /// <summary>
    /// For each plane that has the axis of the search upright, and each value of what that plane holds.
    /// </summary>
    public IEnumerable<object> Transitions
    {
        get
        {
            var lines = new BoundaryLines(stack, Pen.ForCurve(0, 1).Colour);
            Dimension[] axes =
            [
                Dimension.M0,
                Dimension.Energy,
                .. stack.Variation.Keys.Select(key => new Dimension.OfKey(key)),
            ];
            var planes =
                from y in stack.Map.Locate is null ? [] : axes
                from x in axes
                where x.Name != y.Name && y.Name == lines.SearchedAxis([x.Name, y.Name])
                from boundary in lines.Boundaries(x, y)
                select new
                {
                    X = x.Name,
                    Y = y.Name,
                    Held = boundary.Held.ToDictionary(held => held.Name, held => LabelOf(held.Name, held.Text)),
                    Lines = boundary.Strokes.Select(stroke =>
                        Line(stroke.Kind?.Word() ?? "", BoundaryLines.PenOf(stroke.Kind, lines.Colour), stroke.Points)
                    ),
                };
            return planes;
        }
    }

    /// <summary>
    /// Against the particles, by the column and by the row of the curve's first point in the whole map.
    /// </summary>
    public Dictionary<string, object> Fits
    {
        get
        {
            const string Key = NBodySettings.ParticlesKey;
            var starts = StartsOfSlices();
            var fits =
                from column in stack.Variation.KeyNames.Contains(Key) ? stack.Layout.NumberColumns : []
                where column.ErrorName is not null
                from slice in stack.Slices
                from cell in Sheet.Showing(slice, column).Cells.Index()
                let mark = (
                    X: slice.Map.ValueOf(Key).Number ?? 0,
                    Cell: cell.Item,
                    Row: starts[slice.Map.Slice] + cell.Index
                )
                group mark by (column.Name, cell.Item.Point, Captions.ForSlice(slice.Map, except: Key)) into curve
                let law = Chart.FitOf(curve.Select(mark => (mark.X, mark.Cell)))
                where law is not null && double.IsFinite(law.Factor + law.Exponent)
                let first = curve.FirstOrDefault(mark => mark.Cell.Verdict?.Status != PointStatus.Unphysical).Row
                select KeyValuePair.Create<string, object>(
                    FormattableString.Invariant($"{curve.Key.Name} {first}"),
                    new
                    {
                        law.Factor,
                        law.Exponent,
                        Text = Captions.Describe(law),
                    }
                );
            return fits.ToDictionary();
        }
    }

    private static object Line(string text, Pen pen, ImmutableArray<(double X, double Y)> points) =>
        new
        {
            Text = Markup.Html(text),
            Colour = HtmlReport.Hex(pen.Colour),
            pen.Width,
            pen.Dashes,
            X = points.Select(point => point.X),
            Y = points.Select(point => point.Y),
        };

    private string LabelOf(string axis, string literal) =>
        stack
            .Variation.Keys.FirstOrDefault(key => key.Name == axis)
            ?.Values.First(value => value.Literal == literal)
            .Label
        ?? literal;

    private int[] StartsOfSlices()
    {
        var starts = new int[stack.Slices.Length];
        for (var slice = 1; slice < starts.Length; slice++)
            starts[slice] = starts[slice - 1] + stack.Slices[slice - 1].Rows.Length;
        return starts;
    }
}
