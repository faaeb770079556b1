using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.Physics;

/// <summary>What is added to the field from t = 0 on: amplitude · s(t) · cos(frequency · t).</summary>
/// <param name="Amplitude">With its sign.</param>
/// <param name="Shape">The corners of s, in order. It is straight between them, and constant beyond both ends.</param>
/// <param name="Frequency">An angular one.</param>
internal sealed record Drive(double Amplitude, ImmutableArray<(double Time, double S)> Shape, double Frequency)
{
    public const string Key = "drive";
    public const string ShapeKey = "drive_shape";
    public const string FrequencyKey = "drive_frequency";

    private static readonly ImmutableArray<(double Time, double S)> Step = [(0, 1)];

    /// <summary>The lowest and the highest value that it has, or may have if it is periodic.</summary>
    public (double Lowest, double Highest) Range { get; } = RangeOf(Amplitude, Shape, Frequency);

    /// <summary>The largest size that it has at any time.</summary>
    public double Peak => Math.Max(-Range.Lowest, Range.Highest);

    public bool IsConstant => Frequency == 0 && Shape.SequenceEqual(Step);

    /// <summary>Null if all three keys are at their defaults.</summary>
    public static Drive? Read(SettingReader keys)
    {
        var amplitude = keys.Number(Keys.Drive);
        var shape = ReadShape(keys);
        var drive = new Drive(amplitude, shape, keys.Number(Keys.DriveFrequency));
        keys.Require(
            drive.Peak <= Keys.Drive.Max,
            ShapeKey,
            Invariant($"{Key} times {ShapeKey} reaches {drive.Peak}; the limit is {Keys.Drive.Max}")
        );
        return amplitude == 0 && drive.IsConstant ? null : drive;
    }

    /// <summary>The straight piece of s that goes on from this time, and when it ends.</summary>
    public Piece PieceAt(double time)
    {
        var next = 0;
        var beyond = Shape.Length;
        while (next < beyond)
        {
            var middle = (next + beyond) / 2;
            (next, beyond) = Shape[middle].Time > time ? (next, middle) : (middle + 1, beyond);
        }

        var from = Shape[Math.Max(0, next - 1)];
        if (next == Shape.Length)
            return new(this, from.Time, from.S, Slope: 0, End: double.PositiveInfinity);
        var to = Shape[next];
        return new(this, from.Time, from.S, next == 0 ? 0 : (to.S - from.S) / (to.Time - from.Time), to.Time);
    }

    /// <summary>Whether it just cancels this field, all the way between two times.</summary>
    public bool Cancels(double field, double from, double to)
    {
        var starts = Shape.Select(corner => corner.Time).Where(time => time > from && time < to).Prepend(from);
        return starts
            .Select(PieceAt)
            .All(piece =>
                Amplitude * piece.Slope == 0 && Amplitude * piece.S == -field && (field == 0 || Frequency == 0)
            );
    }

    public bool Equals(Drive? other) =>
        other is not null
        && (Amplitude, Frequency) == (other.Amplitude, other.Frequency)
        && Shape.SequenceEqual(other.Shape);

    public override int GetHashCode() => HashCode.Combine(Amplitude, Frequency);

    private static (double, double) RangeOf(
        double amplitude,
        ImmutableArray<(double Time, double S)> shape,
        double frequency
    )
    {
        var values = shape.Select(corner => amplitude * corner.S);
        var reached = frequency == 0 ? values : values.Concat(values.Select(value => -value));
        return (reached.Min(), reached.Max());
    }

    private static ImmutableArray<(double Time, double S)> ReadShape(SettingReader keys)
    {
        if (
            keys.GivenTable(Keys.DriveShape, "a file, or a list of [t, s] rows, such as [[100, 0], [100, 1]]")
            is not { } table
        )
            return Step;
        var problem = ProblemOf(table.Rows);
        keys.Require(problem is null, ShapeKey, $"{ShapeKey} {problem}");
        return keys.Resolve(Keys.DriveShape, problem is null ? table : null)!.Rows;
    }

    private static string? ProblemOf(ImmutableArray<(double Time, double S)> rows)
    {
        if (rows.Length is 0 or > Setting.Table.MaxRows)
            return $"must have from 1 to {Setting.Table.MaxRows} rows, not {rows.Length}";
        if (rows.Any(row => !double.IsFinite(row.Time + row.S) || row.Time < 0))
            return "must have finite numbers, and times from 0 up";
        foreach (var (earlier, later) in rows.Zip(rows.Skip(1)))
        {
            if (later.Time < earlier.Time)
                return Invariant($"must be in order of time, but t = {later.Time} follows t = {earlier.Time}");

            // The work of so steep a ramp would be lost in the rounding of the time.
            if (later.Time > earlier.Time && later.Time - earlier.Time < 1e-6 * (1 + later.Time))
                return Invariant($"has rows almost at one time, t = {later.Time}; give both that time for a jump");
        }

        var (time, count) = rows.CountBy(row => row.Time).MaxBy(same => same.Value);
        return count > 2 ? Invariant($"has {count} rows at t = {time}, where a jump has two") : null;
    }

    /// <summary>A stretch of time on which s(t) = S + Slope · (t − From).</summary>
    public readonly record struct Piece(Drive Drive, double From, double S, double Slope, double End)
    {
        /// <summary>The drive at a time, and how fast it changes.</summary>
        public (double Value, double Rate) At(double time)
        {
            var s = S + Slope * (time - From);
            var (sine, cosine) = Math.SinCos(Drive.Frequency * time);
            return (Drive.Amplitude * s * cosine, Drive.Amplitude * (Slope * cosine - s * Drive.Frequency * sine));
        }
    }
}
