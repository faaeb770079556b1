using System.Runtime.InteropServices;

namespace HmfCluster.Storage.Files;

/// <summary>What .NET does not tell reliably about a disk.</summary>
internal static class Disk
{
    private const int Interrupted = 4;

    /// <summary>The error of a file system that has nothing to flush.</summary>
    private const int Invalid = 22;

    /// <summary>
    /// Looked up as a C program would, since a site may preload a library that serves its file system.
    /// </summary>
    private static readonly Lazy<OnDescriptor> Fsync = new(() =>
        Marshal.GetDelegateForFunctionPointer<OnDescriptor>(
            NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "fsync")
        )
    );

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int OnDescriptor(int descriptor);

    /// <summary>Returns once the file is on the disk. .NET's own flush hides a failure on Linux.</summary>
    /// <exception cref="IOException">It may not be.</exception>
    public static void Flush(FileStream file)
    {
        file.Flush();

        // Linux reports a failure only once, so this call must come before any other.
        while (!OperatingSystem.IsWindows() && Fsync.Value((int)file.SafeFileHandle.DangerousGetHandle()) != 0)
        {
            var error = Marshal.GetLastPInvokeError();
            if (error == Invalid)
                break;
            if (error != Interrupted)
                throw new IOException($"the disk did not take it: {Marshal.GetPInvokeErrorMessage(error)}");
        }

        // On macOS, only .NET's call empties the drive's own cache.
        if (!OperatingSystem.IsLinux())
            file.Flush(flushToDisk: true);
    }

    /// <summary>Null where that cannot be asked, as for \\server\share on Windows.</summary>
    public static long? FreeBytes(string fullPath)
    {
        try
        {
            return new DriveInfo(fullPath).AvailableFreeSpace;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
