namespace HmfCluster.Core.Tests.Reference;

/// <summary>A reference row, and what a method gives for it at its defaults.</summary>
internal sealed record SolvedRow(ReferenceRow Reference, PointResult Result)
{
    public bool IsOk => Result.Status == PointStatus.Ok;

    /// <summary>Whether the reference's own runs agree.</summary>
    public bool IsSettled => Reference["spread"] <= 0.01;

    public string Set => Reference.Text("set");

    public static List<SolvedRow> Of(string table, string name) =>
        [
            .. from family in ReferenceRow.Of(table).GroupBy(row => row.Text("family"))
            let method = Method.Create(name, ("family", family.Key))
            from row in family
            select new SolvedRow(row, method.Solve(row.Point)),
        ];

    /// <summary>The distance of m_qss from that column of the reference.</summary>
    public double Miss(string column = "m_qss") => Math.Abs(Result.MQss.Value - Reference[column]);
}

internal static class Shares
{
    public static double Share<T>(this IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 1.0 : 0);
}
