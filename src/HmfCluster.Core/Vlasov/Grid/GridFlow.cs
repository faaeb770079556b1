using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using static HmfCluster.Core.Vlasov.Grid.GridCells;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f on a mesh, moved by interpolation. Rows that no mass has come near are skipped.</summary>
internal sealed unsafe class GridFlow : IFlow
{
    /// <summary>A row with less than this of ⟨sin²θ⟩ counts as empty.</summary>
    private const float EmptyRow = 1e-10f;

    /// <summary>
    /// Where m is small the kicks barely interpolate, so nothing damps the filaments, and they come back as a false
    /// pulse. This many filterings on their way leave under 3e-5 of it.
    /// </summary>
    private const int FilteringsPerRecurrence = 16;

    private readonly Mesh mesh;
    private readonly GridStart start;
    private readonly double longestStep;
    private readonly double strongestKick;
    private readonly double rowHeight;
    private readonly double timeBetweenFilterings;
    private readonly VectorWidth width;
    private readonly int columns;
    private readonly int paddedColumns;
    private readonly GridCells cells;

    // By column: sin θ and sin θ cos θ for the kick; its stencils; and cos θ beside sin²θ for the drift.
    private readonly AlignedFloats sines;
    private readonly AlignedFloats sineCosines;
    private readonly AlignedFloats stencils;
    private readonly AlignedFloats angles;

    // By column: cos θ for the kick, and then cos 2θ, cos 3θ and cos 4θ if the model follows m₂.
    private readonly AlignedFloats cosines;

    // p of each row.
    private readonly AlignedFloats momenta;

    // What the last drift summed in each row; see DriftKernel.
    private readonly AlignedFloats rowSums;

    // Rows from activeRows up hold the background in every place. It is a multiple of the widest vector, and never
    // falls.
    private int activeRows;
    private int occupiedRows;
    private double timeSinceFiltering;
    private DriftPlan? plan;

    // The plan's weights, where no load straddles two cache lines.
    private AlignedFloats? weights;

    /// <summary>The mesh's box must be no lower than the strongest kick.</summary>
    public GridFlow(Mesh mesh, GridStart start, double longestStep, double strongestKick, VectorWidth width)
    {
        this.mesh = mesh;
        this.start = start;
        this.longestStep = longestStep;
        this.strongestKick = strongestKick;
        this.width = width;
        rowHeight = mesh.DP;
        timeBetweenFilterings = mesh.RecurrenceTime / FilteringsPerRecurrence;
        columns = mesh.Columns;
        paddedColumns = Lanes.RoundUp(columns);
        cells = new(mesh, longestStep, strongestKick);
        sines = new(paddedColumns);
        sineCosines = new(paddedColumns);
        cosines = new((start.FollowsM2 ? 4 : 1) * paddedColumns);
        stencils = new(Stencil.Entries * paddedColumns);
        angles = new(2 * paddedColumns);
        rowSums = new(2 * mesh.Rows);
        momenta = new(mesh.Rows);
        for (var j = 0; j < mesh.Rows; j++)
            momenta.Start[j] = (float)mesh.P(j);
        occupiedRows = start.RowMasses.Max(rows => rows.AsSpan().LastIndexOfAnyExcept(0)) + 1;
        for (var i = 0; i < columns; i++)
        {
            var sine = Math.Sin(mesh.Theta(i));
            var cosine = Math.Cos(mesh.Theta(i));
            sines.Start[i] = (float)sine;
            sineCosines.Start[i] = (float)(sine * cosine);
            for (var k = 0; k < (start.FollowsM2 ? 4 : 1); k++)
                cosines.Start[k * paddedColumns + i] = (float)(k == 0 ? cosine : Math.Cos((k + 1) * mesh.Theta(i)));
            angles.Start[2 * i] = (float)cosine;
            angles.Start[2 * i + 1] = (float)(sine * sine);
            var column = cells.Column(i);
            var rowMasses = start.RowMasses[i];
            for (var j = 0; j < occupiedRows; j++)
                column[j] = (float)(start.ColumnMasses[i] * rowMasses[j] + Background);
        }
    }

    private int* StencilFirsts => (int*)stencils.Start + Stencil.Points * paddedColumns;

    public AngleMeans KickDriftMeasure(in Kick kick, double driftTime)
    {
        if (width == VectorWidth.Bits512)
            return KickDriftMeasure<Lanes512>(kick, driftTime);
        if (width == VectorWidth.Bits256)
            return KickDriftMeasure<Lanes256>(kick, driftTime);
        return KickDriftMeasure<Lanes128>(kick, driftTime);
    }

    public Observation Observe(Kick kick)
    {
        Span<double> totals = stackalloc double[ObservationTotals.Count];
        var rows = Math.Max(activeRows, Lanes.RoundUp(occupiedRows));
        var view = new GridView(cells, columns, rows, momenta.Start, sines.Start, angles.Start);
        view.Observe(width, kick, totals);
        return Observation.FromSums(totals, mass: 1).With(start.Tail);
    }

    public (double Second, double Third)? Casimirs()
    {
        // A stored cell has the mass of its mirror image too.
        var area = 2 * mesh.DTheta * rowHeight;
        var second = 0.0;
        var third = 0.0;
        for (var i = 0; i < columns; i++)
        {
            foreach (double mass in new Span<float>(cells.Column(i), mesh.Rows))
            {
                second += mass * mass;
                third += mass * mass * mass;
            }
        }

        return (second / area, third / (area * area));
    }

    public IFlow Copy()
    {
        var copy = new GridFlow(mesh, start, longestStep, strongestKick, width)
        {
            activeRows = activeRows,
            occupiedRows = occupiedRows,
            timeSinceFiltering = timeSinceFiltering,
        };
        if (plan is not null)
            copy.Follow(plan);
        cells.CopyTo(copy.cells);
        return copy;
    }

    public IEnumerable<(double Theta, double P, double Mass)> Parcels() =>
        from i in Enumerable.Range(0, columns)
        from j in Enumerable.Range(0, mesh.Rows)
        select (mesh.Theta(i), mesh.P(j), (double)cells.Column(i)[j]);

    public PlaneBins Bins(int samples) => new(columns, 2 * mesh.Rows, mesh.Top);

    public void Dispose()
    {
        foreach (
            var memory in (ReadOnlySpan<IDisposable>)
                [cells, sines, sineCosines, cosines, stencils, angles, momenta, rowSums]
        )
            memory.Dispose();
        weights?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AngleMeans KickDriftMeasure<T>(in Kick kick, double time)
        where T : unmanaged, ILanes<T>
    {
        // |m| ≤ 1 keeps the kick inside the margins. A flow that breaks this has blown up.
        var strongest = kick.Strongest;
        if (!(strongest <= strongestKick + rowHeight))
            return new(double.NaN, double.NaN);

        var reached = occupiedRows + (int)(strongest / rowHeight) + Stencil.Points / 2;
        activeRows = Math.Clamp(Lanes.RoundUp(reached), activeRows, mesh.Rows);
        if (timeSinceFiltering >= timeBetweenFilterings)
            Filter<T>();
        timeSinceFiltering += time;

        if (plan?.Time != time)
            Follow(DriftPlan.For<T>(mesh, time));
        Kick<T>(kick);
        Drift<T>(plan);
        var means = SumRows<T>();
        if (!start.FollowsM2)
            return means;
        var view = new GridView(cells, columns, activeRows, momenta.Start, sines.Start, angles.Start);
        return view.WithHarmonics<T>(means, cosines.Start + paddedColumns, paddedColumns);
    }

    [MemberNotNull(nameof(plan))]
    private void Follow(DriftPlan next)
    {
        plan = next;
        weights?.Dispose();
        weights = new(next.Weights.Length);
        next.Weights.CopyTo(weights.Span);
    }

    private void Filter<T>()
        where T : unmanaged, ILanes<T>
    {
        new Span<int>(StencilFirsts, columns).Fill(-FilterKernel.Reach);
        KickKernel.Mirror<T>(cells.Column(0), cells.Pitch, columns, StencilFirsts);
        for (var i = 0; i < columns; i++)
            FilterKernel.Smooth<T>(cells.Column(i), activeRows);
        timeSinceFiltering %= timeBetweenFilterings;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Kick<T>(in Kick kick)
        where T : unmanaged, ILanes<T>
    {
        var sine = (float)(kick.Sine / rowHeight);
        var sineCosine = (float)(kick.SineCosine / rowHeight);
        var ofSquare = (float)(kick.CosineSquared / rowHeight);
        var ofCube = (float)(kick.CosineCubed / rowHeight);
        for (var i = 0; i < paddedColumns; i += T.Count)
        {
            var cosine = T.Load(cosines.Start + i);
            var cellsMoved = T.Fma(
                T.Fma(T.Fma(T.All(ofCube), cosine, T.All(ofSquare)), cosine, T.All(sineCosine)),
                T.Load(sineCosines.Start + i),
                T.All(sine) * T.Load(sines.Start + i)
            );
            Stencil.Store(cellsMoved, stencils.Start + i, paddedColumns);
        }

        KickKernel.Mirror<T>(cells.Column(0), cells.Pitch, columns, StencilFirsts);
        KickKernel.Shift<T>(
            cells.Column(0),
            cells.Column(-Slide),
            cells.Pitch,
            columns,
            activeRows,
            stencils.Start,
            paddedColumns
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drift<T>(DriftPlan drift)
        where T : unmanaged, ILanes<T>
    {
        for (var back = 1; back <= drift.LowestGroupReaching.Length; back++)
            CopyColumn<T>(columns - back - Slide, -back - Slide, drift.LowestGroupReaching[back - 1] * T.Count);
        for (var i = 0; i < Stencil.Points / 2; i++)
            CopyColumn<T>(i - Slide, i + columns - Slide, 0);

        // A last, partial block spills into spare places, where the angles' weights are zero.
        rowSums.Span[..(2 * activeRows)].Clear();
        var groups = drift.Groups.AsSpan(0, activeRows / T.Count);
        for (var i = (columns - 1) / DriftKernel.Block * DriftKernel.Block; i >= 0; i -= DriftKernel.Block)
        {
            DriftKernel.Shift<T>(
                cells.Column(i - Slide),
                cells.Column(i),
                cells.Pitch,
                groups,
                weights!.Start,
                angles.Start + 2 * i,
                rowSums.Start
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyColumn<T>(int from, int to, int firstRow)
        where T : unmanaged, ILanes<T>
    {
        float* source = cells.Column(from),
            target = cells.Column(to);
        for (nint j = firstRow, end = activeRows; j < end; j += T.Count)
            T.Store(target + j, T.Load(source + j));
    }

    /// <summary>
    /// Adds rows that are a widest vector apart first, which gives the same bits at any width. Finds the top of the
    /// mass too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AngleMeans SumRows<T>()
        where T : unmanaged, ILanes<T>
    {
        var sums = rowSums.Start;
        var top = activeRows - 1;
        var hasRoom = activeRows < mesh.Rows;
        while (hasRoom && top >= 0 && Math.Abs(sums[top + (top & -T.Count) + T.Count]) < EmptyRow)
            top--;
        occupiedRows = top + 1;

        for (var first = 0; first < 2 * Lanes.Widest; first += T.Count)
        {
            var total = T.Load(sums + first);
            for (var at = first + 2 * Lanes.Widest; at < 2 * activeRows; at += 2 * Lanes.Widest)
                total += T.Load(sums + at);
            T.Store(sums + first, total);
        }

        var m = 0.0;
        var sineSquared = 0.0;
        for (var first = 0; first < 2 * Lanes.Widest; first += 2 * T.Count)
        {
            for (var lane = 0; lane < T.Count; lane++)
            {
                m += sums[first + lane];
                sineSquared += sums[first + T.Count + lane];
            }
        }

        return new(m, sineSquared);
    }
}
