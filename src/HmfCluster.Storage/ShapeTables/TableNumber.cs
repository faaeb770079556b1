using System.Globalization;
using System.Text.RegularExpressions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>A number as any common program spells it.</summary>
internal static partial class TableNumber
{
    /// <summary>Null if the cell is not a finite number.</summary>
    public static double? Parse(string cell)
    {
        // The usual spelling is much the fastest to read.
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
            return double.IsFinite(plain) ? plain : null;
        var value = cell.Split('/') switch
        {
            [var whole] => Decimal(whole),
            [var above, var below] when Integer().IsMatch(above) && Integer().IsMatch(below) => Decimal(above)
                / Decimal(below),
            _ => double.NaN,
        };
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>Whether its one mark could as well separate thousands.</summary>
    public static bool MayHaveThousands(string cell) => Thousands().IsMatch(cell);

    public static bool IsInteger(string cell) => Integer().IsMatch(cell);

    private static double Decimal(string text)
    {
        var number = Number().Match(text);
        if (!number.Success)
            return double.NaN;
        var exponent = number.Groups["exponent"].Success ? number.Groups["exponent"].Value : "0";
        var digits = number.Groups["digits"].Value.Replace(',', '.');
        return double.Parse($"{digits}e{exponent}", NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    // Fortran starts an exponent with D, and drops the letter before three digits. Mathematica writes *^, and may mark
    // precision with `.
    [GeneratedRegex(
        """
            ^(?<digits>[-+]?([0-9]+([.,][0-9]+|\.)?|\.[0-9]+))(`[0-9.]*)?
            (([eEdD]|\*\^)(?<exponent>[-+]?[0-9]+)|(?<=\.[0-9]+)(?<exponent>[-+][0-9]{3}))?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Number();

    [GeneratedRegex("^[-+]?[0-9]+$")]
    private static partial Regex Integer();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();
}
