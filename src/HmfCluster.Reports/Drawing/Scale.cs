using System.Globalization;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// One axis of a panel: its label, its limits and its labelled ticks. Limits and ticks are positions, which on a
/// logarithmic scale are the logarithms of the values.
/// </summary>
internal sealed record Scale(string Label, double From, double To, ImmutableArray<(double At, string Text)> Ticks)
{
    private const int MostLogarithmicTicks = 8;

    public bool IsLogarithmic { get; private init; }

    /// <summary>Whether positions are the square roots of the values, so that small ones show.</summary>
    public bool IsRoot { get; private init; }

    /// <summary>Whether some values lie beyond each end. A colour bar then ends in a point there.</summary>
    public (bool Below, bool Above) IsExceeded { get; private init; }

    /// <summary>Where a logarithmic scale shows 0, if it does.</summary>
    public double? Zero { get; private init; }

    /// <summary>With about this many ticks, at round numbers.</summary>
    public static Scale Linear(string label, double from, double to, int ticks = 5)
    {
        var step = RoundStep((to - from) / ticks);
        var first = Math.Ceiling(from / step - 1e-6);
        var last = Math.Floor(to / step + 1e-6);
        var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-6));
        var largest = Math.Max(Math.Abs(from), Math.Abs(to));
        var digits = Math.Max(1, (int)(Math.Floor(Math.Log10(largest)) - Math.Floor(Math.Log10(step) + 1e-6)));
        var format = largest is < 1e-3 or >= 1e5 ? $"0.{new string('#', digits)}e0" : $"F{decimals}";
        var places = Enumerable.Range(0, (int)(last - first) + 1).Select(k => (first + k) * step);
        return new(label, from, to, [.. places.Select(at => (Math.Clamp(at, from, to), Number(at, format)))]);
    }

    /// <summary>Holds all the finite values, with a share of their span as a margin.</summary>
    public static Scale Around(string label, IEnumerable<double> values, int ticks = 5, double margin = 0.06)
    {
        double[] finite = [.. values.Where(value => Math.Abs(value) < 1e30).DefaultIfEmpty()];
        var low = finite.Min();
        var high = finite.Max();
        var areDistinct = high - low > 1e-9 * Math.Abs(high) + 1e-30;
        var beyond = areDistinct ? margin * (high - low) : Math.Max(0.05, 0.05 * Math.Abs(high));
        return Linear(label, low - beyond, high + beyond, ticks);
    }

    /// <summary>From zero to a little above the largest value.</summary>
    public static Scale FromZero(string label, IEnumerable<double> values, int ticks = 5) =>
        Linear(label, 0, 1.06 * values.Where(value => value is > 1e-30 and < 1e30).DefaultIfEmpty(1).Max(), ticks);

    /// <summary>
    /// Holds all the positive values, and spans at least a factor of five, so that it has two ticks. A zero among them
    /// gets a place of its own, at the lower end.
    /// </summary>
    public static Scale Logarithmic(string label, IEnumerable<double> values)
    {
        double[] logs = [.. values.Where(value => value is > 1e-30 and < 1e30).Select(Math.Log10).DefaultIfEmpty()];
        var span = logs.Max() - logs.Min();
        var margin = Math.Max(0.05 * span, (0.7 - span) / 2);
        var scale = OfLogarithms(label, logs.Min() - margin, logs.Max() + margin);
        if (!values.Contains(0))
            return scale;
        var zero = scale.From - Math.Max(0.2 * span, 0.5);
        return scale with { From = zero - margin, Ticks = [(zero, "0"), .. scale.Ticks], Zero = zero };
    }

    /// <summary>From 0 to the last of its ticks, by the square root.</summary>
    public static Scale OfRoots(string label, IReadOnlyList<double> ticks) =>
        new(label, 0, Math.Sqrt(ticks[^1]), [.. ticks.Select(tick => (Math.Sqrt(tick), Number(tick, "0.###")))])
        {
            IsRoot = true,
        };

    /// <summary>A tick for each word, at 0, 1 and so on.</summary>
    public static Scale OfWords(string label, IReadOnlyList<string> words) =>
        new(label, -0.5, words.Count - 0.5, [.. words.Select((word, index) => ((double)index, word))]);

    /// <summary>The same kind of scale between two values. A logarithmic one cannot go down to zero.</summary>
    public Scale Between((double Low, double High)? range) =>
        range switch
        {
            null => this,
            var (low, high) when IsLogarithmic && low > 0 => OfLogarithms(Label, Math.Log10(low), Math.Log10(high)),
            var (low, high) => Linear(Label, low, high),
        };

    /// <summary>A logarithmic scale between two other positions. It keeps its place for 0.</summary>
    public Scale Spanning(double from, double to)
    {
        var scale = OfLogarithms(Label, Zero is { } below ? below + 0.3 : from, to);
        return Zero is { } zero
            ? scale with
            {
                From = from,
                Ticks = [(zero, "0"), .. scale.Ticks],
                Zero = zero,
            }
            : scale;
    }

    /// <summary>Notes whether it leaves out any of the values, by more than rounding.</summary>
    public Scale Showing(IEnumerable<double> values)
    {
        var fractions = values.Select(value => Fraction(Position(value)));
        return this with { IsExceeded = (fractions.Any(at => at < -1e-4), fractions.Any(at => at > 1 + 1e-4)) };
    }

    /// <summary>With only every second or third tick, if their texts would touch along an axis this long.</summary>
    public Scale Thinned(float length, Func<string, float> sizeOf)
    {
        bool Touch((double At, string Text) first, (double At, string Text) second) =>
            length * (Fraction(second.At) - Fraction(first.At)) < (sizeOf(first.Text) + sizeOf(second.Text)) / 2;
        var choices = Enumerable
            .Range(1, Ticks.Length + 1)
            .Select(stride => Ticks.Where((_, index) => index % stride == 0).ToImmutableArray());
        return this with { Ticks = choices.First(ticks => !ticks.Zip(ticks.Skip(1), Touch).Contains(true)) };
    }

    /// <summary>With a true minus sign, and never as −0.</summary>
    public static string Number(double value, string format)
    {
        if (value == 0 && format.Contains('e', StringComparison.Ordinal))
            return "0";
        return (value == 0 ? 0 : value).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>Where a value is drawn. What a logarithmic scale cannot show lies below its lower limit.</summary>
    public double Position(double value)
    {
        if (IsLogarithmic)
            return Math.Max(Math.Log10(Math.Max(value, 0)), Zero ?? From - 1);
        return IsRoot ? Math.Sqrt(Math.Max(value, 0)) : value;
    }

    public bool Holds(double value) => Fraction(Position(value)) is >= -1e-9 and <= 1 + 1e-9;

    /// <summary>0 at the lower limit and 1 at the upper.</summary>
    public double Fraction(double position) => (position - From) / (To - From);

    private static Scale OfLogarithms(string label, double from, double to) =>
        new(label, from, to, [.. LogarithmicTicks(from, to)]) { IsLogarithmic = true };

    /// <summary>The nearest of 1, 2 and 5 times a power of ten.</summary>
    private static double RoundStep(double rough)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var multiple = (rough / decade) switch
        {
            < 1.5 => 1,
            < 3.2 => 2,
            < 7 => 5,
            _ => 10,
        };
        return multiple * decade;
    }

    private static IEnumerable<(double At, string Text)> LogarithmicTicks(double low, double high)
    {
        int[] multiples = high - low < 3 ? [1, 2, 5] : [1];
        var decadesPerTick = (int)Math.Ceiling((high - low) / MostLogarithmicTicks);
        var areShort = low > -3.3 && high < 5;

        string Text(int multiple, int power)
        {
            if (areShort)
                return Number(multiple * Math.Pow(10, power), "0.###");
            var factor = multiple == 1 ? "" : $"{multiple}×";
            return "$" + factor + "10^{" + Number(power, "0") + "}$";
        }

        var lowest = (int)Math.Floor(low);
        var ticks =
            from power in Enumerable.Range(lowest, (int)Math.Ceiling(high) - lowest + 1)
            where power % decadesPerTick == 0
            from multiple in multiples
            let at = power + Math.Log10(multiple)
            where at >= low - 1e-9 && at <= high + 1e-9
            select (at, Text(multiple, power));
        if (ticks.Count() >= 2)
            return ticks;

        // Within a factor of a few, round numbers are evenly enough spaced.
        var round = Linear("", Math.Pow(10, low), Math.Pow(10, high)).Ticks;
        return round.Select(tick => (Math.Clamp(Math.Log10(tick.At), low, high), tick.Text));
    }
}
