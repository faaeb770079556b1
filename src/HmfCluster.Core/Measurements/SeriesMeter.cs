using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Measurements;

/// <summary>Keeps m(t) at even times up to t_max: with its sign for a flow, and |m| for particles.</summary>
internal sealed class SeriesMeter(MeterSettings settings) : IMeter
{
    public const string Name = "series";

    // The first row at which two solvers' series part, and by how much at most. They are no column of any table.
    private const string PartAt = "series_part_at";
    private const string WidestGap = "series_gap";

    /// <summary>Two solvers that differ by this have parted. It is above the noise of the fewest markers.</summary>
    private const double Apart = 0.03;

    private readonly SeriesTimes times = TimesOf(settings);
    private readonly Resampler resampler = new(columns: 2);

    public static Measurement Kind { get; } =
        new(Name, [], settings => new SeriesMeter(settings))
        {
            NeedsShortSteps = true,
            Hidden = [PartAt, WidestGap],
            CombineSolvers = CombineSolvers,
            RemarkOn = (found, settings) =>
                found[PartAt] * settings.SeriesEvery is { } time
                    ? Invariant($"the solvers' m(t) part from t = {time:G6}, and differ by up to {found[WidestGap]:G2}")
                    : null,
            CombineRealisations = MeanOf,
        };

    /// <summary>How many rows are filled.</summary>
    public double[] Sums { get; } = new double[1];

    public long FurtherBytes => sizeof(double) * resampler.State.Length + sizeof(float) * times.Count;

    private float[] Values => field ??= new float[times.Count];

    public static SeriesTimes TimesOf(MeterSettings settings) =>
        SeriesTimes.Until(settings.Window.TMax, settings.SeriesEvery);

    public void See(in Instant now, IRunView run)
    {
        var row = (int)Sums[0];
        if (row == times.Count)
            return;

        var isLast = settings.IsOver(now.Time);
        resampler.Add(now.Time, [run.Magnetisation.X, run.Magnetisation.Y], isLast);
        for (; row < times.Count && (isLast || row * times.Spacing <= resampler.Ready); row++)
            Values[row] = (float)Math.Clamp(MAt(row * times.Spacing), -1, 1);
        Sums[0] = row;
    }

    public ColumnValues Columns() => ColumnValues.None with { Series = [.. Values] };

    public void WithFurtherBytes(IRunView run, Action<Span<byte>> use)
    {
        use(MemoryMarshal.AsBytes(resampler.State.AsSpan()));
        use(MemoryMarshal.AsBytes(Values.AsSpan()));
    }

    /// <summary>A coarse grid damps the swings of m. So the series is that of the solver which m_std follows.</summary>
    private static ColumnValues CombineSolvers(IReadOnlyList<SolverRuns> solvers)
    {
        var kept = (solvers.FirstOrDefault(solver => solver.HasSwingOfRow) ?? solvers[^1]).Fine;
        var gaps = solvers[0].Fine.Series.Zip(solvers[^1].Fine.Series, (one, other) => Math.Abs(one - other)).ToList();
        var first = gaps.FindIndex(gap => gap > Apart);
        return first < 0 ? kept : kept.With(PartAt, first).With(WidestGap, gaps.Max());
    }

    private static ColumnValues MeanOf(IReadOnlyList<ColumnValues> runs)
    {
        if (runs.Count == 1)
            return runs[0];
        var sums = new double[runs[0].Series.Length];
        foreach (var run in runs)
        {
            for (var row = 0; row < sums.Length; row++)
                sums[row] += run.Series[row];
        }

        return ColumnValues.None with
        {
            Series = [.. sums.Select(sum => (float)(sum / runs.Count))],
        };
    }

    /// <summary>The components are smooth, where |m| has a corner at each zero.</summary>
    private double MAt(double time) =>
        settings.Particles == 0 ? resampler.At(time, 0) : double.Hypot(resampler.At(time, 0), resampler.At(time, 1));
}
