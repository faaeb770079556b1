namespace HmfCluster.Core.Methods;

internal static class PointStatusNames
{
    /// <summary>The word that tables, JSON and the checkpoint use.</summary>
    public static string Word(this PointStatus status) => status.ToString().ToLowerInvariant();
}
