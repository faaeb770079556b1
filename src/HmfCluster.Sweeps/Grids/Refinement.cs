using HmfCluster.Core;
using HmfCluster.Core.States;

namespace HmfCluster.Sweeps.Grids;

/// <summary>
/// Chooses a map's points, in waves: the base grid, then the points that halve the cells which the phase boundary
/// crosses. A wave depends only on the results of the waves before it, so neither timing nor other results in the
/// checkpoint can change it.
/// </summary>
internal static class Refinement
{
    /// <summary>A change of m_net across a cell that counts as a jump.</summary>
    public const double Jump = 0.1;

    /// <summary>
    /// Where the dynamics is chaotic each halving quadruples the points, and six would exhaust any machine.
    /// </summary>
    public const int MaxAdded = 2_000_000;

    /// <summary>The corners of a cell's four quarters, in half sides from its own lower corner.</summary>
    private static readonly ImmutableArray<(int Across, int Up)> CornersOfQuarters =
    [
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (2, 0),
        (2, 1),
        (2, 2),
    ];

    /// <summary>The lower corners alone.</summary>
    private static readonly ImmutableArray<(int Across, int Up)> Quarters = [(0, 0), (0, 1), (1, 0), (1, 1)];

    /// <summary>
    /// Every wave up to and including the first that has a physical point not in <paramref name="known"/>. The map is
    /// finished when there is no such point. Takes time linear in the points returned.
    /// </summary>
    public static ImmutableArray<PlannedPoint> Points(Map map, IReadOnlyDictionary<GridPoint, PointResult> known) =>
        Choose(map, known).Points;

    /// <summary>
    /// The same, and whether a wave was left out because it would add more than <paramref name="most"/> points in all.
    /// </summary>
    public static (ImmutableArray<PlannedPoint> Points, bool IsCutShort) Choose(
        Map map,
        IReadOnlyDictionary<GridPoint, PointResult> known,
        int most = MaxAdded
    )
    {
        if (map.Refine == 0)
            return ([.. map.BasePoints.Select(point => new PlannedPoint(point, 0))], false);

        // A map's slices share the limit.
        return new Replay(map, known).Run((int)(most / map.Variation.SliceCount));
    }

    /// <summary>
    /// A square of the finest lattice, by its lower corner. Its side is 2^(Refine − Halvings) lattice steps.
    /// </summary>
    private readonly record struct Cell(int I, int J, int Halvings);

    /// <summary>Goes through the waves again from the base grid, as far as the known results lead.</summary>
    /// <summary>The lowest and highest of some values, of which there may be none.</summary>
    private readonly record struct Extremes(double? Low, double? High)
    {
        public double Span => High - Low ?? 0;

        public Extremes With(double value) => new(Math.Min(Low ?? value, value), Math.Max(High ?? value, value));
    }

    private sealed class Replay(Map map, IReadOnlyDictionary<GridPoint, PointResult> known)
    {
        private readonly ImmutableArray<PlannedPoint>.Builder points = ImmutableArray.CreateBuilder<PlannedPoint>();
        private readonly Dictionary<(int I, int J), PointResult?> results = [];
        private readonly HashSet<Cell> halved = [];
        private readonly Lattice lattice = Lattice.FromMap(map);
        private List<Cell> toExamine = [];
        private bool waiting;

        // An axis of one value has cells of no width, which refines a cut along the other axis.
        private int LastI => (map.M0.Count - 1) * lattice.Fine;

        private int LastJ => (map.Energy.Count - 1) * lattice.Fine;

        public (ImmutableArray<PlannedPoint> Points, bool IsCutShort) Run(int mostAdded)
        {
            for (var i = 0; i <= LastI; i += lattice.Fine)
            {
                for (var j = 0; j <= LastJ; j += lattice.Fine)
                {
                    Add(i, j, 0);
                    Examine(new(i, j, 0));
                }
            }

            // A merged map has gaps between its inputs, which must not hide the finer points that those have solved.
            var passesGaps = !map.MergedLattices.IsEmpty;
            while ((!waiting || passesGaps) && toExamine.Count > 0)
            {
                var crossed = toExamine.Distinct().Where(cell => !halved.Contains(cell) && IsCrossed(cell)).ToList();
                toExamine = [];
                var before = points.Count;
                crossed.ForEach(Halve);

                // A wave that is already solved costs nothing, and stays.
                if (waiting && points.Count - map.BaseCount > mostAdded)
                    return ([.. points.Take(before)], true);
            }

            return (points.ToImmutable(), false);
        }

        /// <summary>Release 1.2 did not round. A point that it stored stands for the rounded one.</summary>
        private GridPoint PointAt(int i, int j)
        {
            var point = lattice.PointAt(i, j);
            var m0 = lattice.Unrounded(map.M0, i);
            var energy = lattice.Unrounded(map.Energy, j);
            var wasRounded = m0 != point.M0 || energy != point.Energy;
            if (!wasRounded || known.ContainsKey(point))
                return point;
            var isCoordinate = GridPoint.M0Problem(m0) is null && GridPoint.EnergyProblem(energy) is null;
            return isCoordinate && known.ContainsKey(new(m0, energy)) ? new(m0, energy) : point;
        }

        private void Add(int i, int j, int halvings)
        {
            if (i > LastI || j > LastJ || results.ContainsKey((i, j)))
                return;
            var point = PointAt(i, j);
            var result = map.ResultAt(point, known);
            waiting |= result is null;
            results[(i, j)] = result;
            points.Add(new(point, halvings));
        }

        private void Examine(Cell cell)
        {
            var isInside = cell.I >= 0 && cell.J >= 0 && cell.I < Math.Max(LastI, 1) && cell.J < Math.Max(LastJ, 1);
            if (isInside && cell.Halvings < map.Refine)
                toExamine.Add(cell);
        }

        /// <summary>
        /// Looks at the corners and the edges' midpoints, where a halved neighbour may show a fringe that the corners
        /// miss.
        /// </summary>
        private bool IsCrossed(Cell cell)
        {
            var half = lattice.Fine >> (cell.Halvings + 1);
            var ofM = default(Extremes);
            var ofM2 = default(Extremes);
            PointState? firstPhase = null;
            var changesPhase = false;
            foreach (var (across, up) in CornersOfQuarters)
            {
                var result = results.GetValueOrDefault((cell.I + across * half, cell.J + up * half));
                if (Phases.NetM(result) is not { } m)
                    continue;
                ofM = ofM.With(m);
                ofM2 = ofM2.With(result?.Column(StateColumns.M2Net) ?? 0);
                firstPhase ??= Phases.PhaseOf(result);
                changesPhase |= Phases.PhaseOf(result) != firstPhase;
            }

            return (map.HasPhaseBoundary && changesPhase) || ofM.Span > Jump || ofM2.Span > Jump;
        }

        private void Halve(Cell cell)
        {
            if (!halved.Add(cell))
                return;
            var side = lattice.Fine >> cell.Halvings;
            var half = side / 2;
            if (cell.Halvings > 0)
                Halve(new(cell.I - cell.I % (2 * side), cell.J - cell.J % (2 * side), cell.Halvings - 1));

            foreach (var (across, up) in CornersOfQuarters)
                Add(cell.I + across * half, cell.J + up * half, cell.Halvings + 1);
            foreach (var (across, up) in Quarters)
                Examine(new(cell.I + across * half, cell.J + up * half, cell.Halvings + 1));
            Examine(cell with { I = cell.I - side });
            Examine(cell with { I = cell.I + side });
            Examine(cell with { J = cell.J - side });
            Examine(cell with { J = cell.J + side });
        }
    }
}

/// <summary>A point of a map, and the number of halvings that made it.</summary>
internal readonly record struct PlannedPoint(GridPoint Point, int Halvings);
