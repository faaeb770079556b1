namespace HmfCluster.Tests.Harness;

internal sealed class LinuxFactAttribute() : NeedsFactAttribute(OperatingSystem.IsLinux(), "Linux");
