using Ante.Server.Access;

namespace Ante.Cluster.Tests;

public sealed class GatewayTests : OneServerTest
{
    private const int Orders = 200;

    [Needs(NatsServers.Program)]
    public async Task One_fix_session_trades_in_two_partitions_and_through_a_failover_of_one()
    {
        using var primary = Serve("primary", "XYZ");
        using var other = Serve("other", "ABC");
        await Task.WhenAll(primary.BecomesAsync("primary"), other.BecomesAsync("primary"));
        using var standby = Serve("standby", "XYZ");
        using var gateway = await GatewayProcess.StartAsync(
            "--store", Temp.PathOf("fix"), "--connect", $"{primary.Address},{standby.Address}", "--connect", other.Address);
        var (user, password) = LoginFile.In(other.Folder).Add("BRK");
        await standby.BecomesAsync("standby");
        await Eventually.TrueAsync(() => new[] { primary, standby }.All(daemon => LoginFile.In(daemon.Folder).Read().Count == 1));
        using var broker = new FixClient(user, password);
        await Eventually.TrueAsync(() => broker.LogOn(gateway.Address, reset: true)?.Type == "A");

        broker.SendAll("D", Enumerable.Range(0, Orders).Select(Bid));
        List<FixText> reports = [broker.Next()!];
        primary.Dispose();
        broker.SendAll("D", Enumerable.Range(Orders, Orders).Select(Bid));
        while (reports.Count < 2 * Orders)
            reports.Add(broker.Next()!);

        Assert.All(reports, report => report.Has("35=8|150=0"));
        Assert.Equal(Enumerable.Range(0, 2 * Orders).Select(id => $"{id}").Order(), reports.Select(report => report[11]).Order());
        broker.Send("1", "112=nothing more");
        broker.Expect("35=0|112=nothing more");
    }

    private static string Bid(int id) =>
        $"11={id}|55={(id % 2 == 0 ? "XYZ" : "ABC")}270115C00050000|54=1|38=1|40=2|44=1.00|60={FixClient.Now}";

    private Server Serve(string name, string optionClass)
    {
        var venue = Temp.Write($"{name}.ante", TestDaemon.SmallVenue.Replace("XYZ", optionClass, StringComparison.Ordinal));
        return new Server(Temp.PathOf(name), Nats.Url, "--partition", optionClass, "--venue", venue).Start();
    }
}
