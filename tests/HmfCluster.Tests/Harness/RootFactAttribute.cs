namespace HmfCluster.Tests.Harness;

internal sealed class RootFactAttribute()
    : NeedsFactAttribute(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "Linux and root");
