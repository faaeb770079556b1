using HmfCluster.Core.Tests.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Vlasov;

public class MirrorTests
{
    private static readonly Lazy<List<SolvedRow>> Opposed = new(() =>
        [
            .. from row in ReferenceRow.Of("opposed.csv")
            select new SolvedRow(row, DriveTests.MethodOf("vlasov", row).Solve(row.Point)),
        ]
    );

    [Fact]
    [Trait("Category", "Slow")]
    public void No_row_that_a_nudge_moves_far_is_ok_and_most_others_are()
    {
        var byNudge = Opposed.Value.ToLookup(row =>
            Math.Abs(row.Reference["m_mean"] - row.Reference["nudged_m_mean"]) >= 0.2
        );

        Assert.Equal(5, byNudge[true].Count(row => !row.IsOk && row.Result.Note.Contains("use n-body")));
        Assert.Equal(5, byNudge[true].Count());
        Assert.InRange(byNudge[false].Share(row => row.IsOk), 0.85, 1);
    }

    [Fact]
    public void Twice_the_error_of_the_work_covers_nine_in_ten_rows()
    {
        static bool IsCovered(SolvedRow row) =>
            Math.Abs(row.Result.Column("work").Value - row.Reference["work"]) <= 2 * row.Result.Column("work_error");

        Assert.InRange(Opposed.Value.Where(row => row.IsOk).Share(IsCovered), 0.9, 1);
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    public void A_cluster_on_top_of_its_potential_is_doubtful(string name)
    {
        var result = Method.Create(name, ("family", "equilibrium"), ("drive", -0.05)).Solve(new(0, 0));

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("n-body", result.Note);
    }

    [Fact]
    public void A_cluster_that_forms_against_a_steady_field_is_doubtful_and_is_solved_again()
    {
        var method = Method.Create("vlasov", ("family", "gaussian-bimodal"), ("field", 0.0164));
        var opposed = new GridPoint(0.99m, 0.275m);
        var aligned = new GridPoint(0.6m, 0.05m);

        var result = method.Solve(opposed);

        Assert.Contains("only the mirror", result.Note);
        Assert.False(method.KeepsEarlierResult(opposed, result));
        Assert.True(method.KeepsEarlierResult(aligned, method.Solve(aligned)));
    }

    [Fact]
    public void The_faint_response_of_a_homogeneous_state_may_oppose_the_field()
    {
        var method = Method.Create("vlasov", ("family", "gaussian-bimodal"), ("field", 0.05), ("coupling", 0));

        var result = method.Solve(new(0, 0.234m));

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Contains("m points against the field", result.Note);
    }
}
