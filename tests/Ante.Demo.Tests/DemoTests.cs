using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Ante.Client;
using Ante.Messages;

namespace Ante.Demo.Tests;

public sealed class DemoTests
{
    [Fact]
    public async Task The_demo_trades_spreads_serves_its_console_lets_a_newcomer_be_the_specialist_and_replays_the_same()
    {
        using var demo = ChildProcess.Ante("demo");
        var link = new Uri((await demo.WaitForAsync(@"Console: (\S+)\s")).Groups[1].Value);
        var folder = (await demo.WaitForAsync(@"Data folder: (\S+)\s")).Groups[1].Value;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.True(link.IsLoopback);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(new Uri(link, "/healthz"))).StatusCode);
        Assert.Contains("<html", await http.GetStringAsync(link), StringComparison.Ordinal);
        var web = new Uri((await demo.WaitForAsync(@"export ANTE_URL=(\S+)\s")).Groups[1].Value);
        http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(Encoding.ASCII.GetBytes(web.UserInfo)));
        Assert.Contains("\"member\":\"YOU\"", await http.GetStringAsync(new Uri(web, "/v1/market")), StringComparison.Ordinal);
        await demo.WaitForAsync(@"order round trip p50 .*; last \S+ \d+ at");

        await using (var newcomer = await ExchangeClient.ConnectAsync(new ClientOptions { DataFolder = folder }))
        {
            // Too large to be matched automatically, wherever the market has moved to.
            var series = (await newcomer.ViewAsync(View.Market)).Rows.Select(row => row.Fields).OfType<Listed>()
                .First(row => row.Class == "ABC");
            var slip = await newcomer.SendAsync(new Order(1, series.Series, Side.Buy, 5000, new Price(205m)), by: "YOU");
            Assert.Contains(slip, reply => reply.Fields is Rejected { Reason: RejectReason.Collar });
            var entered = await newcomer.SendAsync(new Order(1, series.Series, Side.Buy, 101), by: "YOU");
            Assert.Contains(entered, reply => reply.Fields is Parked { Reason: ParkReason.Size });
            var released = await newcomer.SendAsync(new Release("YOU", 1), by: "SPEC");
            Assert.Contains(released, reply => reply.Fields is Released { By: Releaser.Specialist });
        }

        await using (var watcher = await ExchangeClient.ConnectAsync(new ClientOptions { DataFolder = folder, Follow = Follow.All }))
        {
            using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            var leg = await watcher.Events.ReadAllAsync(timeout.Token).Select(received => received.Fields).OfType<Trade>()
                .FirstAsync(trade => trade.Condition == TradeCondition.Complex, timeout.Token);
            Assert.Equal("QRS", leg.Series.Root);
        }

        demo.Signal("TERM");
        var outcome = await demo.FinishAsync();

        Assert.True(outcome.Status == 0, outcome.Error);
        Assert.Matches(@"made [1-9][\d,]* trades", outcome.Output);
        Assert.Matches(@"all [1-9][\d,]* events came out the same\.$", outcome.Lines[^1]);
        Assert.False(Directory.Exists(folder));
    }

    [Fact]
    public async Task A_chain_is_traded_beside_the_demos_own_classes_and_its_folder_can_be_kept()
    {
        using var files = new TempFolder();
        var chain =
            files.Write("chain.csv", "symbol,bid,ask,date\nQQQ160617C00020000,1.10,1.20,2016-03-01\nQQQ160617P00020000,1,1.1,2016-03-01");

        var outcome = await ChildProcess.RunAnteAsync(["demo", "--chain", chain, "--seconds", "1", "--keep"]);

        Assert.True(outcome.Status == 0, outcome.Error);
        Assert.Matches(@"QQQ at [\d.]+: 2 of 2 series open, fully electronic\s+ABC at [\d.]+: 54 of 54 series open", outcome.Output);
        Assert.Matches(@"QRS at [\d.]+: 54 of 54 series open, matched pro-rata, with spreads", outcome.Output);
        var folder = Regex.Match(outcome.Output, @"ante replay (\S+)").Groups[1].Value;
        Assert.NotEmpty(Directory.GetFileSystemEntries(folder));
        Directory.Delete(folder, recursive: true);
    }

    [Theory]
    [InlineData("--http-port")]
    [InlineData("--fix-port")]
    [InlineData("--web-port")]
    public async Task A_port_that_is_taken_is_named(string flag)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture);

        var outcome = await ChildProcess.RunAnteAsync(["demo", flag, port]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(port, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("demo --seconds 0", "--seconds takes a whole number from 1 to 1000000, not '0'")]
    [InlineData("demo --scenario crash", "'crash' is not one of gap, volatility-spike, halt, expiry")]
    [InlineData("demo --chain nowhere.csv", "nowhere.csv: no such file")]
    [InlineData("demo --class SPY", "--class says how to read a chain, so it needs --chain")]
    [InlineData("demo --matching pro-rata", "--matching says how to read a chain, so it needs --chain")]
    [InlineData("import chain.csv --matching fifo", "'fifo' is not one of ante, price-time, pro-rata")]
    [InlineData("autoquote --data nowhere", "give --settings FILE or --chain FILE")]
    public async Task Bad_usage_is_named(string line, string cause)
    {
        var outcome = await ChildProcess.RunAnteAsync(line.Split(' '));
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_import_lists_its_class_with_the_matching_asked_for()
    {
        var outcome = await ChildProcess.RunAnteAsync(
            ["import", "-", "--matching", "price-time"], "symbol,bid,ask,date\nQQQ160617C00020000,1.10,1.20,2016-03-01");

        Assert.Contains("class id=QQQ tick=standard legal-width=off handling=auto close=off matching=price-time", outcome.Lines);
    }

    [Fact]
    public async Task The_manuals_chain_imports_as_the_manual_shows()
    {
        var page = await File.ReadAllTextAsync(Repository.PathOf("docs", "import.md"));
        var outcome = await ChildProcess.RunAnteAsync(["import", "-"], Block("csv"));

        Assert.Equal(Block("text"), outcome.Output);
        Assert.Contains("listed 1 series without a quote as the file has no offer (line 3,", outcome.Error, StringComparison.Ordinal);

        string Block(string language) => Regex.Match(page, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
    }
}
