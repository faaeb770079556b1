using HmfCluster.Core;
using HmfCluster.Core.States;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.DataFiles;

/// <summary>
/// A map's transitions, with a row for each on each line. Whatever changes along the line is left empty.
/// </summary>
internal static class TransitionTable
{
    public const string Folder = "transitions";

    public static string Word(this TransitionKind kind) => kind.ToString().ToLowerInvariant();

    public static Dataset From(MapStack map, Locate locate)
    {
        var rows = map.Search.Transitions;
        var searchedAxis = map.Variation.AxisOf(locate.Along);
        Variable Texts(string name, Func<Transition, string> text) => new Variable.Texts(name, rows.Select(text));
        Variable Numbers(string name, Func<Transition, double?> number) =>
            new Variable.Numbers(name, rows.Select(number));
        Variable Coordinate(string name, bool isKnown, Func<GridPoint, decimal> value) =>
            Texts(name, row => isKnown && name != locate.Along ? GridPoint.Format(value(row.Low.Site.Point)) : "");

        var keys = map.Variation.ColumnNames.Select(key =>
            Variable.ForKey(
                key,
                rows.Select(row => map.Variation.AxisOf(key) == searchedAxis ? null : row.Low.Site.Slice.ValueOf(key))
            )
        );
        Variable[] ofM2 =
        [
            Numbers("m2_low", row => row.Low.Result.Column(StateColumns.M2Net)),
            Numbers("m2_high", row => row.High.Result.Column(StateColumns.M2Net)),
        ];
        return new(
            Axes: [],
            [
                Coordinate(Locate.M0, map.Map.Method.TakesM0, point => point.M0),
                Coordinate(Locate.Energy, isKnown: true, point => point.Energy),
                Texts("along", _ => locate.Along),
                new Variable.Coordinates("low", rows.Select(row => row.Low.X)),
                new Variable.Coordinates("high", rows.Select(row => row.High.X)),
                Texts("kind", row => row.Kind.Word()),
                Numbers("m_low", row => Phases.NetM(row.Low.Result)),
                Numbers("m_high", row => Phases.NetM(row.High.Result)),
                Texts("state_low", row => StateOf(row.Low)),
                Texts("state_high", row => StateOf(row.High)),
                Texts(Dataset.Note, row => row.Note),
                .. keys,
                .. map.Slices.Any(slice => slice.Map.Model.FollowsM2) ? ofM2 : [],
            ],
            Attributes: []
        );
    }

    private static string StateOf(BracketEnd end) => ((PointState?)end.Result.Column(StateColumns.State))?.Word() ?? "";
}
