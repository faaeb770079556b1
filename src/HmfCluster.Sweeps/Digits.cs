using System.Globalization;

namespace HmfCluster.Sweeps;

internal static class Digits
{
    /// <summary>To so many significant digits. It goes through text, and so equals the number as typed.</summary>
    public static double Round(double number, int digits) =>
        double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
