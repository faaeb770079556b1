using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HmfCluster.Storage.Files;

/// <summary>What .NET does not tell reliably about a disk.</summary>
internal static class Disk
{
    private const int Interrupted = 4;

    /// <summary>The error of a file system that has nothing to flush.</summary>
    private const int Invalid = 22;

    private static readonly Lazy<OnDescriptor> Fsync = new(() => Export<OnDescriptor>("fsync"));
    private static readonly Lazy<OnPath> Open = new(() => Export<OnPath>("open"));

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int OnDescriptor(int descriptor);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int OnPath([MarshalAs(UnmanagedType.LPUTF8Str)] string path, int flags);

    /// <summary>Returns once the file is on the disk. .NET's own flush hides a failure on Linux.</summary>
    /// <exception cref="IOException">It may not be.</exception>
    public static void Flush(FileStream file)
    {
        file.Flush();

        // Linux reports a failure only once, so this call must come before any other.
        if (!OperatingSystem.IsWindows())
            Sync(file.SafeFileHandle);

        // On macOS, only .NET's call empties the drive's own cache.
        if (!OperatingSystem.IsLinux())
            file.Flush(flushToDisk: true);
    }

    /// <summary>Returns once the names in a folder are on the disk. Windows has no such call, and needs none.</summary>
    /// <exception cref="IOException">They may not be.</exception>
    public static void FlushFolder(string folder)
    {
        const int ReadOnly = 0;

        // .NET opens no folders. One that may only be written to cannot be opened at all.
        if (OperatingSystem.IsWindows() || Open.Value(folder, ReadOnly) is not (>= 0 and var descriptor))
            return;
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        Sync(handle);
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

    private static void Sync(SafeFileHandle handle)
    {
        while (Fsync.Value((int)handle.DangerousGetHandle()) != 0)
        {
            var error = Marshal.GetLastPInvokeError();
            if (error == Invalid)
                break;
            if (error != Interrupted)
                throw new IOException($"the disk did not take it: {Marshal.GetPInvokeErrorMessage(error)}");
        }
    }

    /// <summary>Looked up as a C program would, since a site may preload a library for its file system.</summary>
    private static T Export<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));
}
