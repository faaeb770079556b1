namespace HmfCluster.Tests.Harness;

/// <summary>
/// A test that needs something the .NET SDK does not bring. It is skipped where that is missing, except in CI.
/// </summary>
internal abstract class NeedsFactAttribute : FactAttribute
{
    protected NeedsFactAttribute(bool present, string what)
    {
        if (!present && Environment.GetEnvironmentVariable("HMF_REQUIRE_ALL_TESTS") is null)
            Skip = $"Needs {what}.";
    }
}
