using HmfCluster.Sweeps;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A script prints all the digits of a double that rounding has moved: 0.30000000000000004 for 0.3.</summary>
internal static class ScriptNumber
{
    private const int DigitsOfDouble = 15;
    private const int ShortDigits = 10;
    private const double Rounding = 2e-14;

    /// <summary>The short number that was meant. Null for any other number.</summary>
    public static double? Intended(TomlValue.Number number)
    {
        var digits = number
            .Digits.TakeWhile(c => c is not ('e' or 'E'))
            .SkipWhile(c => c is < '1' or > '9')
            .Count(char.IsAsciiDigit);
        if (digits < DigitsOfDouble || !double.IsFinite(number.Value))
            return null;

        // Rounding is a share of the number itself, or of the larger ones that it is a difference of.
        var size = Math.Abs(number.Value);
        var byDigits = Digits.Round(number.Value, ShortDigits);
        if (Math.Abs(byDigits - number.Value) <= Rounding * size)
            return byDigits;
        var byDecimals = size < 1 ? Math.Round(number.Value, ShortDigits) : byDigits;
        return Math.Abs(byDecimals - number.Value) <= Rounding ? byDecimals : null;
    }
}
