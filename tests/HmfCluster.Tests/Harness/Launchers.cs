using System.Diagnostics;

namespace HmfCluster.Tests.Harness;

internal static class Launchers
{
    /// <summary>Puts a launcher, such as env or sh, before the command.</summary>
    public static void Under(this ProcessStartInfo start, string launcher, params string[] arguments)
    {
        foreach (var (i, argument) in arguments.Append(start.FileName).Index())
            start.ArgumentList.Insert(i, argument);
        start.FileName = launcher;
    }
}
