using System.Globalization;

namespace HmfCluster.Tests.Storage.SweepFiles;

/// <summary>
/// Runs a test under a culture whose numbers differ in every mark, built by hand so that it needs no ICU.
/// </summary>
internal sealed class CommaCulture : IDisposable
{
    private readonly CultureInfo before = CultureInfo.CurrentCulture;

    public CommaCulture() =>
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = new()
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "−",
            },
        };

    public void Dispose() => CultureInfo.CurrentCulture = before;
}
