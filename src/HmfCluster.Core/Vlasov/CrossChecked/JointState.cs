using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Vlasov.Markers;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>
/// The columns of <c>vlasov</c> that the ladder does not refine for: what the two solvers make of them, and what they
/// cannot vouch for.
/// </summary>
/// <param name="Markers">The runs of the markers.</param>
/// <param name="Check">Those of the grid, or of a second lattice.</param>
/// <param name="Tolerance">How far they may differ on m_std without a note.</param>
internal sealed record JointState(LastTwoRuns Markers, LastTwoRuns Check, double Tolerance)
{
    /// <summary>A coarse grid damps an oscillation to less than this.</summary>
    private const double Damped = 0.005;

    /// <summary>The share by which they may differ on the temperature or the kurtosis without a note.</summary>
    private const double ShareAllowed = 0.1;

    private static readonly ImmutableArray<string> MomentumColumns = [StateColumns.Temperature, StateColumns.Kurtosis];

    /// <summary>Their mean. A grid that blurs the start still finds m, but not the shape of the state.</summary>
    public ColumnValues Columns
    {
        get
        {
            var mean = ColumnValues.MeanOf(Markers.Fine.State, Check.Fine.State);
            if (Check.Fine.ResolvesStart)
                return mean;
            var ofM = mean.Entries.Where(entry =>
                entry.Column is StateColumns.MNet or StateColumns.MAbs or StateColumns.M2Net
                || (entry.Column == StateColumns.M2Abs && Check.Fine.Orders.Length > 1)
            );
            return ColumnValues.FromEntries(ofM.UnionBy(Markers.Fine.State.Entries, entry => entry.Column));
        }
    }

    /// <summary>
    /// m_std. Markers keep the oscillations of m but add noise, so theirs is an upper bound. A grid has no noise, but
    /// damps them, unless its value has stopped rising with the level.
    /// </summary>
    public double Deviation
    {
        get
        {
            if (!HasGoodGrid)
                return IsNoise ? Math.Min(Markers.Fine.MStd, SecondLatticeDeviation) : AboveNoise;
            var ofGrid = Check.Fine.MStd;
            var isUndamped = ofGrid > Damped && ofGrid <= Check.Coarse.MStd;
            return Math.Min(Markers.Fine.MStd, isUndamped ? ofGrid : Math.Max(ofGrid, AboveNoise));
        }
    }

    public string? RemarkOnDeviation
    {
        get
        {
            if (!HasGoodGrid)
                return IsNoise ? MarkerNoise.DeviationIsNoise : null;
            return Math.Abs(AboveNoise - Check.Fine.MStd) > Tolerance
                ? Invariant($"m_std is rough: the markers give {AboveNoise:G2}, and the grid {Check.Fine.MStd:G2}")
                : null;
        }
    }

    public string? RemarkOnMomenta
    {
        get
        {
            bool Differs(string column) =>
                Math.Abs(Check.Fine.State[column] / Markers.Fine.State[column] - 1 ?? 0) > ShareAllowed;
            var rough = string.Join(" and ", MomentumColumns.Where(Differs));
            return Check.Fine.ResolvesStart && rough.Length > 0
                ? Invariant($"the solvers differ by over {100 * ShareAllowed:0}% in {rough}: lower tolerance")
                : null;
        }
    }

    private bool HasGoodGrid => Check.IsGrid && Check.Fine.ResolvesStart;

    private int MarkerCount => Level.All[Markers.Level].Markers;

    private double AboveNoise => MarkerNoise.DeviationAboveNoise(Markers.Fine, MarkerCount);

    private bool IsNoise => MarkerNoise.HidesDeviation(Markers.Fine, MarkerCount);

    private double SecondLatticeDeviation => Check.IsGrid ? double.PositiveInfinity : Check.Fine.MStd;
}
