namespace HmfCluster.Tests.Harness;

internal sealed class CompilerFactAttribute()
    : NeedsFactAttribute(OperatingSystem.IsLinux() && Tools.OnPath("cc").Any(), "Linux and a C compiler");
