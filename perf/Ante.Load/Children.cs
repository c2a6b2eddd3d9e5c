using System.Diagnostics;

namespace Ante.Load;

/// <summary>The programs that are built beside this one.</summary>
internal static class Children
{
    public static Process Start(string assembly, string[] arguments) => Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, assembly), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    public static void End(Process child)
    {
        child.Kill();
        child.WaitForExit();
        child.Dispose();
    }
}
