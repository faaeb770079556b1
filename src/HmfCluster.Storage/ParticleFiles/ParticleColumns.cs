using System.Text.RegularExpressions;
using HmfCluster.Storage.ShapeTables;

namespace HmfCluster.Storage.ParticleFiles;

/// <summary>Which columns of a table hold θ and p.</summary>
internal static partial class ParticleColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <exception cref="InputException">It cannot tell, or another column might change what the rows mean.</exception>
    public static (int Theta, int P) Of(DataBlock block, string path, Action<string> remark)
    {
        var names = TableColumns.NamesOf(block);
        int? Named(Regex pattern) => Array.FindIndex(names, pattern.IsMatch) is >= 0 and var place ? place : null;
        if (names.Any(name => Degrees().IsMatch(name)))
            throw new InputException($"{path}: the header gives an angle in degrees; convert it to radians");
        if (Array.Find(names, name => ColumnNames.IsDensity(name) || Weight().IsMatch(name)) is { } weight)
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
        if (block.Width > 2 || theta != 0)
            remark($"took column {theta + 1} as theta and column {p + 1} as p");
        return (theta, p);
    }

    [GeneratedRegex(@"^(theta|θ|angle|phi|φ|q|x|position)s?(_?[i0])?( ?[(\[].*)?$", AnyCase)]
    private static partial Regex Theta();

    [GeneratedRegex(@"^(p|v|momentum|momenta|velocity|omega|p_theta)(_?[i0])?( ?[(\[].*)?$", AnyCase)]
    private static partial Regex P();

    [GeneratedRegex(@"^(w|wt|wgt|m|n|mass(es)?|charge|multiplicity)$|weight", AnyCase)]
    private static partial Regex Weight();

    [GeneratedRegex("deg|°", AnyCase)]
    private static partial Regex Degrees();
}
