using Ante.Server.Access;

namespace Ante.Gateway.Tests;

/// <summary>
/// A store and a journal that release 0.1.0 wrote, and in <c>sent.txt</c> the reports that its clients received. If one of these tests
/// fails, users' sessions no longer open: mend the code, not the fixture.
/// </summary>
/// <remarks>
/// BRK entered <c>a</c>, replaced it with <c>a2</c>, had 4 of it filled, and entered <c>b</c>. MM quoted the put. FLOOR represented two
/// spreads. OFF had a drop copy. The daemon was then killed, BRK sent a cancel and MM a mass quote, and the gateway was killed too.
/// </remarks>
public sealed class ReleasedStoreTests : IAsyncLifetime, IDisposable
{
    private static readonly string Fixture = Repository.PathOf("tests", "Ante.Gateway.Tests", "fixtures", "0.1.0");

    private readonly TempFolder _data = new();
    private Dictionary<string, string> _passwords = null!;
    private ChildProcess _daemon = null!;
    private GatewayProcess _gateway = null!;

    [Fact]
    public async Task A_trading_session_keeps_its_numbers_reports_orders_fills_and_unanswered_requests()
    {
        using var broker = LogOn("BRK", "ANTE", nextOut: 6);
        broker.Expect("150=4|11=b2|41=b|38=5");

        broker.Buy("a2", 1, "1.00");
        broker.AskStatus("a");
        broker.Expect("150=8|103=6", "150=I|11=a2|1=acct|59=1|528=P|38=12|14=4|151=8|6=2.1");
        await RunAsync($"bust by=OFF trade=1 series={Call} price=2.10 fills=BRK:4572993157000001:buy:4,BRK2:1:sell:4");
        broker.Expect("150=H|11=a2|19=1-37|14=0|38=8");
        broker.Buy("c", 1, "1.00");
        broker.Expect("150=0|37=4572993157000008");
    }

    [Fact]
    public void A_quoting_session_keeps_its_date_its_quotes_and_the_entries_that_it_had_refused()
    {
        var last = File.ReadLines(Path.Combine(Fixture, "sent.txt")).Last(line => line.Contains("|56=MM|"));
        using (var store = new SessionStore(new Journal.DiskStorage(_data.PathOf("fix/mm.session"))))
            Assert.Contains($"|52={store.Progress.SequenceDate.ToDateOnly():yyyyMMdd}-", last);
        using var maker = LogOn("MM", "ANTE", nextOut: 4);

        var messages = new[] { maker.Next()!, maker.Next()! };

        messages.Single(message => message.Type == "AI").Has($"117=q|55={Put}|297=6");
        messages.Single(message => message.Type == "b").Has("117=late|299=bad*|368=1*");
    }

    [Fact]
    public async Task A_drop_copy_keeps_its_numbers_reports_and_orders()
    {
        using var copy = LogOn("OFF", "ANTE-COPY", nextOut: 2);

        await RunAsync($"order by=BRK2 id=2 series={Call} side=sell qty=8 price=2.10");

        copy.Expect("150=0|448=BRK2", "150=F|448=BRK2", "150=F|448=BRK|11=a2|38=12|14=12|39=2");
    }

    [Fact]
    public async Task A_drop_copy_learns_the_legs_of_the_spreads_that_were_live()
    {
        using var copy = LogOn("OFF", "ANTE-COPY", nextOut: 2);

        await RunAsync("""
            crowd-answer by=SPEC member=FLOOR id=1 qty=4 price=2.10
            complex-trade by=SPEC member=FLOOR id=1 prices=2.15,2.20
            cancel by=FLOOR id=2
            """);

        copy.Expect(
            $"442=2|11=spread|55={Call}|54=1|38=20|14=8|151=12",
            "448=SPEC",
            $"442=2|11=spread|55={Put}|54=2|38=10|14=4|151=6",
            "442=3|11=spread|38=10|14=4|151=6|6=2.1",
            "448=SPEC",
            "150=4|442=3|11=other|624=2,1");
    }

    public async Task InitializeAsync()
    {
        foreach (var file in Directory.GetFiles(Fixture, "*", SearchOption.AllDirectories))
        {
            var copy = _data.PathOf(Path.GetRelativePath(Fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        // The journal knows a login by its number, so these are added in their first order.
        _passwords = ((string[])["BRK", "MM", "OFF"]).ToDictionary(user => user, user => LoginFile.In(_data.Path).Add(user).Password);
        _daemon = await DaemonProcess.StartAsync(_data.Path);
        _gateway = await GatewayProcess.StartAsync("--data", _data.Path);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _gateway?.Dispose();
        _daemon?.Dispose();
        _data.Dispose();
    }

    /// <summary>Logs on having read nothing since the first Logon, and checks that every report is resent unchanged.</summary>
    private FixClient LogOn(string user, string target, long nextOut)
    {
        var sent = File.ReadLines(Path.Combine(Fixture, "sent.txt")).Select(line => new FixText(line.Replace('|', '\u0001')))
            .Where(message => message[56] == user).ToList();
        var client = new FixClient(user, _passwords[user], target) { NextOut = nextOut, NextIn = 2 };
        Assert.True(client.LogOn(_gateway.Address)?.Type == "A", _gateway.Process.Error);
        Assert.NotEmpty(sent);
        foreach (var original in sent)
        {
            var resent = client.Expect($"34={original.Number}|43=Y|122={original[52]}");
            Assert.Equal(original.Lasting, resent.Lasting);
        }

        return client;
    }

    private async Task RunAsync(string script) =>
        Assert.DoesNotContain("rejected", (await ChildProcess.RunAnteAsync(["send", "--data", _data.Path, "-"], script)).Output);
}
