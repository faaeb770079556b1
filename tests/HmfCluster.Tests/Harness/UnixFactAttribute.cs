namespace HmfCluster.Tests.Harness;

internal sealed class UnixFactAttribute()
    : NeedsFactAttribute(!OperatingSystem.IsWindows(), "Unix signals, permissions and limits");
