using HmfCluster.Core.Methods;
using HmfCluster.Core.States;

namespace HmfCluster.Core;

/// <summary>What a method found at one point. A number is finite, or null where it does not apply.</summary>
public sealed record PointResult
{
    internal PointResult(
        PointStatus status,
        double? mQss,
        double? mStd,
        double? error,
        double? energyDrift,
        string note
    )
    {
        Status = status;
        MQss = mQss;
        MStd = mStd;
        Error = error;
        EnergyDrift = energyDrift;
        Note = note;
    }

    /// <summary>How far the result can be trusted.</summary>
    public PointStatus Status { get; }

    /// <summary>
    /// The absolute quasi-stationary magnetisation. Ok and doubtful results have one, but for an unstable start of
    /// <c>linear</c>.
    /// </summary>
    public double? MQss { get; }

    /// <summary>The standard deviation of m(t) in the averaging window.</summary>
    public double? MStd { get; }

    /// <summary>The estimated error of <see cref="MQss"/>: numerical, or statistical for an ensemble.</summary>
    public double? Error { get; }

    /// <summary>How far the energy per particle moved from its initial value.</summary>
    public double? EnergyDrift { get; }

    /// <summary>
    /// Why the status is what it is, or a caution about another column; empty when there is nothing to say.
    /// </summary>
    public string Note { get; }

    /// <summary>Null if a field acts in the window, or the method does not tell.</summary>
    public PointState? State => (PointState?)FurtherColumns[StateColumns.State];

    /// <summary>
    /// m at each of its method's <see cref="Method.SeriesTimes"/>. Empty unless <c>measure</c> names <c>series</c>.
    /// </summary>
    public ImmutableArray<float> Series => FurtherColumns.Series;

    internal static PointResult Unphysical { get; } = Without(PointStatus.Unphysical, "");

    /// <summary>Whether the method could solve the point, so that the result has numbers.</summary>
    internal bool IsSolved => Status is PointStatus.Ok or PointStatus.Doubtful;

    internal ColumnValues FurtherColumns { get; init; } = ColumnValues.None;

    /// <summary>The number in any column of a map's table. Null if the result has none there.</summary>
    /// <param name="name">
    /// One of its method's <see cref="Method.Columns"/>, such as <c>"m_abs"</c>. <c>"state"</c> gives the number of its
    /// <see cref="State"/>.
    /// </param>
    public double? Column(string name) =>
        name switch
        {
            "m_qss" => MQss,
            "m_std" => MStd,
            "error" => Error,
            "energy_drift" => EnergyDrift,
            _ => FurtherColumns[name],
        };

    /// <summary>An ok result that has only further columns.</summary>
    internal static PointResult WithoutM(string why) => Without(PointStatus.Ok, why);

    internal static PointResult Unsupported(string why) => Without(PointStatus.Unsupported, why);

    internal static PointResult Diverged(string why) => Without(PointStatus.Diverged, why);

    internal static PointResult Failed(string why) => Without(PointStatus.Failed, why);

    /// <summary>An ok result, unless a number is not finite.</summary>
    internal static PointResult Ok(
        double mQss,
        double? mStd = null,
        double? error = null,
        double? energyDrift = null
    ) =>
        double.IsFinite(mQss + (mStd ?? 0) + (error ?? 0) + (energyDrift ?? 0))
            ? new(PointStatus.Ok, mQss, mStd, error, energyDrift, "")
            : Diverged("the solution is not finite");

    /// <summary>Adds a reason for doubt, if there is one, to a result that has a value.</summary>
    internal PointResult Doubt(string? why) => Noting(PointStatus.Doubtful, why);

    /// <summary>Adds something to know, if there is anything, that casts no doubt on <see cref="MQss"/>.</summary>
    internal PointResult Remark(string? remark) => Noting(Status, remark);

    /// <summary>Takes a remark back, wherever it stands in the note.</summary>
    internal PointResult WithoutRemark(string remark)
    {
        if (!Note.Contains(remark, StringComparison.Ordinal))
            return this;

        var rest = $"; {Note}".Replace($"; {remark}", "", StringComparison.Ordinal).TrimStart(';', ' ');
        return new(Status, MQss, MStd, Error, EnergyDrift, rest) { FurtherColumns = FurtherColumns };
    }

    /// <summary>Fills a further column, if there is a finite value for it.</summary>
    internal PointResult With(string column, double? value) => With(ColumnValues.None.With(column, value));

    /// <summary>A result that is not solved gets no numbers.</summary>
    internal PointResult With(ColumnValues values) =>
        !IsSolved || values.IsEmpty ? this : this with { FurtherColumns = FurtherColumns.With(values) };

    /// <summary>Whether at most their notes differ.</summary>
    internal bool HasSameNumbersAs(PointResult other) =>
        (Status, MQss, MStd, Error, EnergyDrift, FurtherColumns)
        == (other.Status, other.MQss, other.MStd, other.Error, other.EnergyDrift, other.FurtherColumns);

    /// <summary>Gives a further column another value, or none. A result that lacks the column stays as it is.</summary>
    internal PointResult Replacing(string column, double? value) =>
        this with
        {
            FurtherColumns = FurtherColumns.Entries.Aggregate(FurtherColumns with { Entries = [] }, (kept, entry) =>
                kept.With(entry.Column, entry.Column == column ? value : entry.Value)
            ),
        };

    /// <summary>Gives a further column this value, or none, whether the result has the column or not.</summary>
    internal PointResult Setting(string column, double? value)
    {
        if (FurtherColumns[column] == value)
            return this;
        return FurtherColumns[column] is null ? With(column, value) : Replacing(column, value);
    }

    private PointResult Noting(PointStatus status, string? text)
    {
        if (text is null || !IsSolved)
            return this;
        var note = Note.Length == 0 ? text : $"{Note}; {text}";
        return new(status, MQss, MStd, Error, EnergyDrift, note) { FurtherColumns = FurtherColumns };
    }

    private static PointResult Without(PointStatus status, string note) => new(status, null, null, null, null, note);
}
