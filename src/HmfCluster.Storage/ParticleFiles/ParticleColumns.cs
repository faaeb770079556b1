using System.Text.RegularExpressions;
using HmfCluster.Storage.ShapeTables;

namespace HmfCluster.Storage.ParticleFiles;

/// <summary>Which columns of a table hold θ and p.</summary>
internal static partial class ParticleColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <exception cref="InputException">It cannot tell, or another column might change what the rows mean.</exception>
    public static (int Theta, int P, int? Time) Find(
        DataBlock block,
        List<TableLine> lines,
        string path,
        Action<string> remark
    )
    {
        var names = NamesOf(block, lines);
        int? Named(Regex pattern) => Array.FindIndex(names, pattern.IsMatch) is >= 0 and var place ? place : null;
        if (names.Any(name => Degrees().IsMatch(name)))
            throw new InputException($"{path}: the header gives an angle in degrees; convert it to radians");
        if (Array.Find(names, MayBeWeight) is { } weight)
            throw new InputException(
                $"{path}: the column '{weight}' could be a weight, but all particles weigh the same; "
                    + "give only theta and p, and a row for each particle"
            );

        var first =
            block.Width > 2 && TableColumns.HasRowNumbers(block) && Named(Theta()) != 0 && Named(P()) != 0 ? 1 : 0;
        var theta = Named(Theta()) ?? (Named(P()) == first ? first + 1 : first);
        var p = Named(P()) ?? (theta == first ? first + 1 : first);
        var others = Enumerable.Range(first, block.Width - first).Except([theta, p]).ToList();
        if (
            others.Count > 0
            && (Named(Theta()) is null || Named(P()) is null || others.Exists(place => names[place] == ""))
        )
            throw new InputException(
                $"{path}: there are {block.Width} columns, and a third could be a weight, which n-body cannot take; "
                    + "give a row for each particle with only theta and p, or name every column in a header"
            );
        if (Named(Theta()) is null && Named(P()) is null)
            remark($"no header names the columns, so column {theta + 1} is taken as theta and column {p + 1} as p");
        else if (block.Width > 2 || theta != 0)
            remark($"took column {theta + 1} as theta and column {p + 1} as p");
        return (theta, p, others.Count > 0 ? Named(Time()) : null);
    }

    public static bool MayBeWeight(string name) => ColumnNames.IsDensity(name) || Weight().IsMatch(name);

    /// <summary>From the last line above the rows that names θ or p. Comments may stand below it.</summary>
    private static string[] NamesOf(DataBlock block, List<TableLine> lines)
    {
        static bool NamesEither(string[] names) => names.Any(name => Theta().IsMatch(name) || P().IsMatch(name));

        var ofHeader = TableColumns.NamesOf(block);
        var ofLines = lines
            .Where(line => line.Number < block.Lines[0].Number && !line.Text.Contains('=', StringComparison.Ordinal))
            .Reverse()
            .Select(line =>
                NameWithUnit().Matches(Lead().Replace(line.Text, "")).Select(match => match.Value).ToArray()
            )
            .Where(names => names.Length == block.Width && names.Count(name => NamesEither([name])) == 2);
        return ofLines.Prepend(ofHeader).FirstOrDefault(NamesEither, ofHeader);
    }

    /// <summary>Words such as "columns:" before the names, and numbers such as "1:" before each.</summary>
    [GeneratedRegex(@"^[^:\d]*:|^\s*(columns|cols|fields)\b|(\bcol(umn)?\s*)?\b\d+\s*[:.)](?!\d)", AnyCase)]
    private static partial Regex Lead();

    [GeneratedRegex(@"[^\s,;|%""(\[]+( ?[(\[][^)\]]*[)\]])?")]
    private static partial Regex NameWithUnit();

    [GeneratedRegex(@"^(t|time|step|snapshot|frame)( ?[(\[].*)?$", AnyCase)]
    private static partial Regex Time();

    [GeneratedRegex(@"^(theta|θ|th|angle|ang|phi|φ|q|x|pos|position)s?(_?[i0])?( ?[(\[].*)?$", AnyCase)]
    private static partial Regex Theta();

    [GeneratedRegex(
        @"^(p|v|[pv]_?x|mom|momentum|momenta|vel|velocity|velocities|omega|p_?theta)(_?[i0])?( ?[(\[].*)?$",
        AnyCase
    )]
    private static partial Regex P();

    [GeneratedRegex(@"^(w|wt|wgt|m|n|mass(es)?|charge|multiplicity)$|weight", AnyCase)]
    private static partial Regex Weight();

    [GeneratedRegex("deg|°", AnyCase)]
    private static partial Regex Degrees();
}
