using System.Net;

namespace Ante.Testing;

/// <summary><c>ante gateway</c> on a free port. Disposing it kills it.</summary>
public sealed record GatewayProcess(ChildProcess Process, IPEndPoint Address) : IDisposable
{
    public static async Task<GatewayProcess> StartAsync(params string[] arguments)
    {
        var process = ChildProcess.Ante(["gateway", "--fix-port", "0", .. arguments]);
        try
        {
            return new GatewayProcess(process, IPEndPoint.Parse((await process.WaitForAsync(@"FIX 4\.4 on (\S+)\n")).Groups[1].Value));
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public void Dispose() => Process.Dispose();
}
