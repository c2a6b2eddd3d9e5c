using System.Diagnostics;

namespace Ante.Testing;

/// <summary>Runs the Python examples against a web API on this machine.</summary>
public static class Python
{
    /// <summary>Debian's, which is the one that sees Debian's packages.</summary>
    public const string Program = "/usr/bin/python3";
    public const string WebSockets = "/usr/lib/python3/dist-packages/websockets";

    /// <summary>Runs a shell script at the top of the checkout, with no proxy between it and the loopback address.</summary>
    public static ChildProcess Shell(string script) => new(new ProcessStartInfo("sh", ["-c", script])
    {
        WorkingDirectory = Repository.Root,
        Environment = { ["no_proxy"] = "*", ["PATH"] = "/usr/bin:/bin" },
    });
}
