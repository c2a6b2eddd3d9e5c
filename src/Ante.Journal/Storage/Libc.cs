using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ante.Journal;

/// <summary>The two kinds of sync that .NET does not offer: of a file's data without its times, and of a folder.</summary>
internal static partial class Libc
{
    private const int Interrupted = 4;
    private const int NotSupportedByFile = 22;

    public static void SyncData(SafeFileHandle file, string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        while (DataSync(file) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
                throw Failure(path);
        }
    }

    public static void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            return;

        var descriptor = OpenPath(path, flags: 0);
        if (descriptor < 0)
            throw Failure(path);

        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        if (FullSync(folder) != 0 && Marshal.GetLastPInvokeError() != NotSupportedByFile)
            throw Failure(path);
    }

    private static IOException Failure(string path) => new($"cannot sync {path}: {Marshal.GetLastPInvokeErrorMessage()}");

    [LibraryImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static partial int DataSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FullSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenPath(string path, int flags);
}
