using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories.Linear;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;

namespace HmfCluster.Reports.Views;

/// <summary>The energies below which the homogeneous start of each sheet is unstable, by linear theory.</summary>
internal static class StabilityLines
{
    /// <exception cref="InputException">No sheet has such a start.</exception>
    public static SheetStack AddTo(SheetStack stack)
    {
        static bool IsHomogeneous(Sheet sheet) =>
            sheet.Slice.Method.Family is { Covariance: 0 } && sheet.Lattice.M0.Values[0] <= LinearSolver.HighestM0;
        if (!stack.Sheets.Any(IsHomogeneous))
            throw new InputException("--stability needs a map of the dynamics that reaches m0 = 0, with no covariance");

        // The thresholds take long to find, and depend only on the shape in p.
        var byShape = new Dictionary<string, Func<Model, int, double?>>();
        Sheet WithLines(Sheet sheet)
        {
            var method = sheet.Slice.Method;
            if (method.Family is not { } family || !IsHomogeneous(sheet))
                return sheet;
            var shapes = MethodDefinition.Literal(method.Settings.Where(one => FamilyKeys.ShapeKeys.Contains(one.Key)));
            if (!byShape.TryGetValue(shapes, out var thresholdOf))
                byShape[shapes] = thresholdOf = LinearSolver.ThresholdsOf(family.P);
            var lines =
                from k in Enumerable.Range(1, stack.Sheets.Any(one => one.Slice.Model.Coupling2 != 0) ? 2 : 1)
                let energy = thresholdOf(method.Model, k)
                where energy is not null
                select Guide.Level($"linear threshold of {(k == 1 ? "$m$" : "$m_2$")}", PenOf(k), energy.Value);
            return sheet with { Guides = sheet.Guides.AddRange(lines) };
        }

        return stack with
        {
            Sheets = [.. stack.Sheets.Select(WithLines)],
        };
    }

    private static Pen PenOf(int k) => new(Palette.Sky, k == 1 ? [] : [4, 2]) { Width = 1.6f };
}
