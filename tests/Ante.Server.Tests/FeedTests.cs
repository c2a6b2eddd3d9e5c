using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using Ante.Market;
using Ante.Server.Feed;

namespace Ante.Server.Tests;

public sealed class FeedTests : IDisposable
{
    private static readonly Symbol[] Chain =
        [.. Enumerable.Range(1, 20).Select(strike => new Symbol("XYZ", Call.Expiry, isPut: true, strike))];

    private static readonly string Venue = TestDaemon.SmallVenue + string.Concat(Chain.Select(series =>
        $"series id={series}\nquote by=SPEC series={series} bid=2 bid-size=10 ask=2.2 ask-size=10\nrotate series={series}\n"));

    private static readonly string Modern = $"""
        halt class=XYZ
        class id=XYZ matching=price-time depth=2
        rotate class=XYZ
        order by=BRK2 id=1 series={Chain[0]} side=buy qty=7 price=1.50
        spread by=BRK2 id=2 qty=3 price=-0.15 legs={Chain[0]}:buy:1,{Chain[1]}:sell:1
        """;

    private readonly UdpRelay _relay = new();
    private readonly FeedReader _reader = new("127.0.0.1:0");
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<ExchangeEvent> _read = [];

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _reader.Dispose();
        _relay.Dispose();
    }

    [Fact]
    public async Task A_late_reader_that_loses_a_tenth_of_the_packets_gets_every_event_and_ends_with_the_daemons_ABBOs()
    {
        await using var venue = await StartAsync();
        await TradeAsync(venue, seed: 1, rounds: 50);
        await ReadAsync(venue, loss: 0.1);
        var first = (await venue.Operator.ViewAsync(View.Market)).NextEvent;

        await TradeAsync(venue, seed: 2, rounds: 300);

        var due = Journaled(venue.Folder).Where(received => received.N >= first && received.Record.Audience == Audience.Public).ToList();
        await Eventually.TrueAsync(() => _read.Last().N == due[^1].N);
        Assert.Equal(due.Lines(), _read.Where(received => received.N > 0).Lines());
        Assert.Equal(await AbbosAsync(venue), Latest(_read.All<Abbo>()));
        Assert.True(_relay.Lost > 10 && await venue.Daemon.MetricAsync("ante_feed_requests_total") > 0);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task Depth_and_strategies_are_on_the_feed_and_in_its_snapshot_only_if_asked_for(bool depth, bool strategies)
    {
        await using var venue = await StartModernAsync(depth, strategies);
        await ReadAsync(venue, loss: 0.1);

        await venue.SendAsync("replace by=BRK2 id=2 qty=5");
        await TradeAsync(venue, seed: 1, rounds: 40);
        await venue.SendAsync("underlying class=XYZ state=open price=51");

        await Eventually.TrueAsync(() => _read.Last() is { Kind: EventKind.Underlying, N: > 0 });
        var parts = (depth ? MarketParts.Depth : 0) | (strategies ? MarketParts.Strategies : 0);
        var expected = await (await venue.ConnectAsync("BRK", Follow.Market | Follow.Depth)).LoadMarketAsync(parts);
        var market = new MarketState(MarketParts.Depth | MarketParts.Strategies);
        foreach (var received in _read)
            market.Apply(received.Record);

        Assert.Equal((depth, strategies), (_read.Kinds().Contains("depth"), _read.Kinds().Any(kind => kind.Contains("strategy"))));
        Assert.Equal(expected.Strategies.All.Select(strategy => strategy.Bbo), market.Strategies.All.Select(strategy => strategy.Bbo));
        Assert.Equal(DepthOf(expected), DepthOf(market));

        static IEnumerable<PriceLevel> DepthOf(MarketState market) => market.Classes[0].Series.SelectMany(at => at.Bids.Concat(at.Offers));
    }

    [Fact]
    public async Task The_feed_and_its_snapshot_name_no_member()
    {
        await using var venue = await StartAsync();
        await ReadAsync(venue, loss: 0);

        await TradeAsync(venue, seed: 1, rounds: 20);
        await venue.SendAsync($"bust by=OFF trade=1 series={Chain[0]} price=2.20 fills=BRK:1:buy:1,SPEC:0:sell:1");

        await Eventually.TrueAsync(() => _read.Last().Kind == EventKind.Busted);
        Assert.Superset(new HashSet<string> { "day-started", "listed", "abbo", "trade", "busted" }, _read.Kinds().ToHashSet());
        Assert.DoesNotMatch("SPEC|BRK|OPERATOR", string.Concat(_read.Select(received => Encoding.Latin1.GetString(received.Record.Bytes))));
    }

    [Fact]
    public async Task After_a_restart_the_reader_takes_a_new_snapshot()
    {
        await using var venue = await StartAsync();
        using var http = new TcpRelay(venue.Daemon.Http.Authority);
        await ReadAsync(venue, loss: 0, new Uri($"http://{http.Address}"));

        await venue.RestartAsync();
        http.Target = venue.Daemon.Http.Authority;
        await TradeAsync(venue, seed: 1, rounds: 20);

        var expected = await AbbosAsync(venue);
        await Eventually.TrueAsync(() => Latest(_read.All<Abbo>()).SequenceEqual(expected));
        Assert.True(_read.All<DayStarted>().Length >= 2);
    }

    [Fact]
    public async Task A_new_snapshot_takes_away_the_depth_and_strategies_that_went_unseen()
    {
        await using var venue = await StartModernAsync(depth: true, strategies: true);
        using var web = new HttpClient { BaseAddress = venue.Daemon.Http };
        var market = new MarketState(MarketParts.Depth | MarketParts.Strategies);
        async Task<(int Bids, int Strategies)> ApplySnapshotAsync()
        {
            foreach (var row in new FeedSequence(await web.GetByteArrayAsync("feed/snapshot"), previous: null).Ready)
                market.Apply(row.Record);
            return (market.FindSeries(Chain[0])!.Bids.Count, market.Strategies.All.Count);
        }

        Assert.Equal((2, 1), await ApplySnapshotAsync());
        Assert.Equal((2, 1), await ApplySnapshotAsync());
        await venue.SendAsync("cancel by=BRK2 id=1\ncancel by=BRK2 id=2");
        Assert.Equal((1, 0), await ApplySnapshotAsync());
    }

    [Fact]
    public async Task A_reader_that_waits_for_a_snapshot_is_told_when_the_daemon_stops_trading()
    {
        await using var venue = await TestDaemon.StartAsync(Venue, options => options with { Feed = _relay.Address, ViewRate = 1 });
        using var web = new HttpClient { BaseAddress = venue.Daemon.Http };
        await web.GetByteArrayAsync("feed/snapshot");
        using var reader = new TcpClient(venue.Daemon.Http.Host, venue.Daemon.Http.Port);
        await reader.GetStream().WriteAsync("GET /feed/snapshot HTTP/1.0\r\n\r\n"u8.ToArray());
        await venue.Daemon.MetricAsync("ante_feed_requests_total");

        venue.Daemon.Stop();

        using var answer = new StreamReader(reader.GetStream());
        Assert.Matches("(?s)^HTTP/1.1 503 .*not sending a feed", await answer.ReadToEndAsync());
    }

    [Needs("python3")]
    public async Task The_Python_example_follows_a_lossy_feed_to_the_daemons_ABBOs()
    {
        await using var venue = await StartModernAsync(depth: true, strategies: true);
        using var python =
            ChildProcess.Start("python3", Repository.PathOf("examples", "feed_reader.py"), "127.0.0.1:0", $"{venue.Daemon.Http}");
        _relay.ReaderPort =
            int.Parse((await python.WaitForAsync(@"listening on port (\d+)\n")).Groups[1].Value, CultureInfo.InvariantCulture);
        _relay.Loss = 0.1;
        await python.WaitForAsync($"strategy 1 leg sell 1 {Chain[1]}\nstrategy 1 3 @ -0.1500 / 0 @ 0.0000");
        await python.WaitForAsync($"depth {Chain[0]} buy 7 @ 1.5000");

        await TradeAsync(venue, seed: 1, rounds: 200);

        var expected = (await AbbosAsync(venue))
            .Select(at => $"abbo {at.Series} {at.BidSize} @ {at.Bid.Dollars:0.0000} / {at.AskSize} @ {at.Ask.Dollars:0.0000}");
        var lastTrade = Journaled(venue.Folder).All<Trade>()[^1];
        await python.WaitForAsync($"trade {lastTrade.Number} {lastTrade.Series} {lastTrade.Qty} @ {lastTrade.Price.Dollars:0.0000}");
        await Eventually.TrueAsync(
            () => Task.FromResult(python.Output.Split('\n')[..^1].Where(line => line.StartsWith("abbo", StringComparison.Ordinal))
            .GroupBy(line => line.Split(' ')[1]).Select(lines => lines.Last()).ToHashSet().SetEquals(expected)));
        Assert.True(_relay.Lost > 10);
    }

    [Theory]
    [InlineData(66, RetransmitBuffer.Messages)]
    [InlineData(158, RetransmitBuffer.Messages / 2)]
    public void The_store_keeps_the_newest_messages_whole_and_never_gives_one_that_was_overwritten(int size, int kept)
    {
        var (store, message) = (new RetransmitBuffer(), new byte[size]);
        for (var sequence = 1; sequence <= 400_000; sequence++)
        {
            Array.Fill(message, (byte)sequence);
            store.Add(message);
        }

        var held = Enumerable.Range(-1, 400_005).Where(sequence => !store.BlockOf(sequence).IsEmpty).ToList();
        Assert.Equal(Enumerable.Range(400_001 - kept, kept), held);
        Assert.True(held.All(sequence => store.BlockOf(sequence)[2..].Count((byte)sequence) == size));
    }

    private static async Task TradeAsync(TestDaemon venue, int seed, int rounds)
    {
        var random = new Random(seed);
        for (var round = 0; round < rounds; round++)
        {
            var series = Chain[random.Next(Chain.Length)];
            await venue.Operator.SendAsync(
                new Quote(series, 2m - (0.05m * random.Next(4)), random.Next(10, 99), 2.2m, random.Next(10, 99)), by: "SPEC");
            await venue.Operator.SendAsync(new Order((ulong)((seed * 1000) + round), series, Side.Buy, 1), by: "BRK");
        }
    }

    private static Abbo[] Latest(Abbo[] abbos) =>
        [.. abbos.GroupBy(abbo => $"{abbo.Series}").OrderBy(all => all.Key).Select(all => all.Last())];

    private static async Task<Abbo[]> AbbosAsync(TestDaemon venue) =>
        Latest((await venue.Operator.ViewAsync(View.Market)).Rows.All<Abbo>());

    private Task<TestDaemon> StartAsync() => TestDaemon.StartAsync(Venue, options => options with { Feed = _relay.Address });

    private Task<TestDaemon> StartModernAsync(bool depth, bool strategies) => TestDaemon.StartAsync(
        Venue + Modern, options => options with { Feed = _relay.Address, FeedDepth = depth, FeedStrategies = strategies });

    private async Task ReadAsync(TestDaemon venue, double loss, Uri? http = null)
    {
        (_relay.ReaderPort, _relay.Loss) = (_reader.Port, loss);
        var events = _reader.ReadAllAsync(http ?? venue.Daemon.Http, cancellation: _stop.Token);
        _ = Task.Run(async () =>
        {
            await foreach (var received in events)
                _read.Enqueue(received);
        });
        await Eventually.TrueAsync(() => !_read.IsEmpty);
    }
}
