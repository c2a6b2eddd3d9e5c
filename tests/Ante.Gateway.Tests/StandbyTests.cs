using System.Net;

namespace Ante.Gateway.Tests;

public sealed class StandbyTests
{
    [Fact]
    public async Task A_standby_takes_a_session_over_when_the_first_gateway_is_killed_and_each_tells_its_health()
    {
        await using var daemon = await TestDaemon.StartAsync();
        string[] flags = ["--data", daemon.Folder, "--standby", "--http-port", "0"];
        using var first = await GatewayProcess.StartAsync(flags);
        using var waiting = ChildProcess.Ante(["gateway", "--fix-port", "0", .. flags]);
        using var http = new HttpClient { BaseAddress = new Uri((await waiting.WaitForAsync(@"metrics on (\S+)\n")).Groups[1].Value) };
        using var broker = new FixClient(daemon.LoginOf("BRK").User, daemon.LoginOf("BRK").Password);
        broker.LogOn(first.Address)!.Has("35=A");
        broker.Buy("a", 10, "2.10");
        broker.Expect("150=0");
        Assert.Contains("\"role\":\"standby\"", await http.GetStringAsync("healthz"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("healthz?role=primary")).StatusCode);

        first.Process.Kill();
        await daemon.SendAsync($"order by=BRK2 id=1 series={Call} side=sell qty=4 price=2.10");
        broker.Cancel("b", "a");
        broker.LogOn((await GatewayProcess.ReadyAsync(waiting)).Address)!.Has("35=A");

        broker.Expect("150=F|43=Y|11=a|14=4", "150=4|11=b|14=4");
        Assert.Contains("\"sessions\":1", await http.GetStringAsync("healthz?role=primary"));
        Assert.Contains("\nante_fix_resends_total 1\n", await http.GetStringAsync("metrics"));
        await daemon.Daemon.DisposeAsync();
        await Eventually.TrueAsync(async () => (await http.GetAsync("healthz")).StatusCode == HttpStatusCode.ServiceUnavailable);
        Assert.Contains("\nante_fix_daemons_reachable 0\n", await http.GetStringAsync("metrics"));
    }
}
