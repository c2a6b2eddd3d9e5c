namespace Ante.Testing;

public static class DaemonProcess
{
    /// <summary>Starts <c>ante serve</c> without its warm-up, on free ports unless they are given, and waits until it listens.</summary>
    public static async Task<ChildProcess> StartAsync(string folder, params string[] arguments)
    {
        var ports = ((string[])["--port", "--http-port"]).Except(arguments).SelectMany(flag => (string[])[flag, "0"]);
        var daemon = ChildProcess.Ante(["serve", "--data", folder, "--no-warm-up", .. ports, .. arguments]);
        try
        {
            await daemon.WaitForAsync("Listening on");
            return daemon;
        }
        catch
        {
            daemon.Dispose();
            throw;
        }
    }
}
