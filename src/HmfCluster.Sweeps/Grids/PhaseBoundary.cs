using HmfCluster.Core;
using HmfCluster.Core.States;

namespace HmfCluster.Sweeps.Grids;

/// <summary>
/// The curves between the phases, by marching squares over cells of every size. A vertex lies midway between two
/// neighbouring points of different phase: m_qss mostly jumps there, so interpolating it would only push the curve
/// towards the paramagnetic side.
/// </summary>
internal static class PhaseBoundary
{
    /// <summary>
    /// A closed curve ends with its first vertex. An open one ends at the map's edge or at a point without a value.
    /// </summary>
    public static ImmutableArray<ImmutableArray<BoundaryVertex>> Trace(MapResults map) =>
        [
            .. new Tracer(map, IsMagnetised).Curves(),
            .. map.Map.Model.FollowsM2 ? new Tracer(map, IsNematic).Curves() : [],
        ];

    private static bool? IsMagnetised(PointResult? result) =>
        Phases.PhaseOf(result) is { } phase ? phase == PointState.Magnetised : null;

    /// <summary>The magnetised phase has its own curves, and ends these as a point without a value would.</summary>
    private static bool? IsNematic(PointResult? result) =>
        Phases.PhaseOf(result) is { } phase and not PointState.Magnetised ? phase == PointState.Nematic : null;

    /// <summary>Two neighbouring rows, one inside the phase and one outside.</summary>
    private readonly record struct Crossing(int Inside, int Outside);

    private sealed class Tracer
    {
        private readonly Func<PointResult?, bool?> isInside;
        private readonly ImmutableArray<MapRow> rows;
        private readonly Dictionary<(int I, int J), int> rowAt;
        private readonly OrderedDictionary<Crossing, Crossing?> next = [];
        private readonly List<int> perimeter = [];

        public Tracer(MapResults map, Func<PointResult?, bool?> isInside)
        {
            this.isInside = isInside;
            var lattice = Lattice.FromMap(map.Map);
            rows = map.Rows;
            rowAt = new(map.Rows.Length);
            for (var row = 0; row < rows.Length; row++)
                rowAt[lattice.Locate(rows[row].Point)] = row;

            // An axis of one value has cells of no width.
            var across = lattice.M0.Count - 1;
            var up = lattice.Energy.Count - 1;
            for (var i = 0; i < Math.Max(across, 1); i++)
            {
                for (var j = 0; j < Math.Max(up, 1); j++)
                    March(
                        i * lattice.Fine,
                        j * lattice.Fine,
                        Math.Sign(across) * lattice.Fine,
                        Math.Sign(up) * lattice.Fine
                    );
            }
        }

        public ImmutableArray<ImmutableArray<BoundaryVertex>> Curves()
        {
            var reached = next.Values.OfType<Crossing>().ToHashSet();
            var drawn = new HashSet<Crossing>();
            // Open curves first, each from its start; what is left is loops.
            return
            [
                .. next
                    .Keys.OrderBy(reached.Contains)
                    .Where(start => !drawn.Contains(start))
                    .Select(start => Follow(start, drawn)),
            ];
        }

        private ImmutableArray<BoundaryVertex> Follow(Crossing start, HashSet<Crossing> drawn)
        {
            var curve = ImmutableArray.CreateBuilder<BoundaryVertex>();
            Crossing? at = start;
            while (at is { } crossing)
            {
                var a = rows[crossing.Inside];
                var b = rows[crossing.Outside];
                var doubtful = a.Result?.Status == PointStatus.Doubtful || b.Result?.Status == PointStatus.Doubtful;
                var undecided = Phases.IsUndecided(a.Result) || Phases.IsUndecided(b.Result);
                curve.Add(
                    new((a.Point.M0 + b.Point.M0) / 2, (a.Point.Energy + b.Point.Energy) / 2, doubtful, undecided)
                );
                var isBackAtStart = !drawn.Add(crossing);
                at = isBackAtStart ? null : next[crossing];
            }

            return curve.ToImmutable();
        }

        private void March(int i, int j, int width, int height)
        {
            var halfWidth = width / 2;
            var halfHeight = height / 2;
            var isHalved = halfWidth + halfHeight > 0 && rowAt.ContainsKey((i + halfWidth, j + halfHeight));
            if (isHalved)
            {
                for (var quarter = 0; quarter < 4; quarter++)
                    March(i + quarter / 2 * halfWidth, j + quarter % 2 * halfHeight, halfWidth, halfHeight);
                return;
            }

            perimeter.Clear();
            Walk(i, j, width, 0);
            Walk(i + width, j, 0, height);
            Walk(i + width, j + height, -width, 0);
            Walk(i, j + height, 0, -height);
            Link();
        }

        /// <summary>
        /// Adds a side's points, a halved neighbour's included, so that both its cells see the same crossings.
        /// </summary>
        private void Walk(int i, int j, int di, int dj)
        {
            if (Math.Abs(di + dj) > 1 && rowAt.ContainsKey((i + di / 2, j + dj / 2)))
            {
                Walk(i, j, di / 2, dj / 2);
                Walk(i + di / 2, j + dj / 2, di / 2, dj / 2);
            }
            else
            {
                perimeter.Add(rowAt[(i, j)]);
            }
        }

        /// <summary>
        /// Cuts each stretch of the phase off the perimeter, so its points that touch only diagonally stay apart.
        /// </summary>
        private void Link()
        {
            var crossings = new List<(Crossing At, bool Entering)>(0);
            for (var k = 0; k < perimeter.Count; k++)
            {
                var from = perimeter[k];
                var to = perimeter[(k + 1) % perimeter.Count];
                var phases = (isInside(rows[from].Result), isInside(rows[to].Result));
                if (phases is (false, true))
                    crossings.Add((new(Inside: to, Outside: from), Entering: true));
                if (phases is (true, false))
                    crossings.Add((new(Inside: from, Outside: to), Entering: false));
            }

            for (var k = 0; k < crossings.Count; k++)
            {
                var here = crossings[k];
                var after = crossings[(k + 1) % crossings.Count];
                if (here.Entering && !after.Entering && here.At != after.At)
                    next[here.At] = after.At;
                else
                    next.TryAdd(here.At, null);
            }
        }
    }
}

/// <summary>
/// A point of the phase boundary, and whether a result on either side of it is doubtful, or of undecided phase.
/// </summary>
internal readonly record struct BoundaryVertex(decimal M0, decimal Energy, bool Doubtful, bool Undecided = false);
