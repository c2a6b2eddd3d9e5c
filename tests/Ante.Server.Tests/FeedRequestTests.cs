using System.Net;
using System.Net.Sockets;
using Ante.Server.Feed;
using Ante.Server.Operations;
using Ante.Wire;

namespace Ante.Server.Tests;

/// <summary>Retransmission requests and the end of a session, as a stock MoldUDP64 client meets them.</summary>
public sealed class FeedRequestTests : IDisposable
{
    private readonly UdpClient _reader = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly UdpClient _requester = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly Socket _source = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly DaemonMetrics _metrics = new();

    public void Dispose()
    {
        _reader.Dispose();
        _requester.Dispose();
        _source.Dispose();
    }

    [Fact]
    public async Task A_request_that_cannot_be_served_gets_no_packet()
    {
        const int sent = RetransmitBuffer.Messages + 10;
        var (feed, session) = await StartFeedAsync(sent);

        foreach (var (first, count) in new (long, ushort)[] { (10, 5), (sent + 1, 5), (long.MaxValue, 5), (11, 0), (11, 5) })
        {
            Ask(new MoldHeader(session, first, count));
            Assert.True(_source.Poll(ChildProcess.Timeout, SelectMode.SelectRead));
            feed.OnReady(default);
        }

        Assert.Equal(new MoldHeader(session, 11, 5), await NextAsync(_requester));
        Assert.Equal((1, 4), (_metrics.FeedRequests, _metrics.FeedUnanswered));
    }

    [Fact]
    public async Task Requests_are_answered_after_the_session_has_ended()
    {
        var (feed, session) = await StartFeedAsync(messages: 3);
        feed.End();
        Ask(new MoldHeader(session, 2, 2));

        await Task.Run(feed.RepeatEnd);

        Assert.Equal(new MoldHeader(session, 2, 2), await NextAsync(_requester));
    }

    [Fact]
    public async Task A_daemon_that_stops_repeats_the_end_of_its_session_in_place_of_heartbeats()
    {
        await using (var venue = await TestDaemon.StartAsync(configure: options => options with { Feed = AddressOf(_reader) }))
            await venue.Operator.SendAsync(Bid(1), by: "BRK");

        var packets = new List<MoldHeader>();
        while (_reader.Available > 0)
            packets.Add(await NextAsync(_reader));

        var ends = packets.SkipWhile(packet => packet.Count != MoldHeader.EndOfSession);
        Assert.Equal(Enumerable.Repeat(new MoldHeader(packets[0].Session, 2, MoldHeader.EndOfSession), 6), ends);
    }

    [Theory]
    [InlineData("192.0.2.1", "192.0.2.2", "192.0.2.3")]
    [InlineData("2001:db8::1", "2001:db8::2", "2001:db8::3")]
    public void No_reader_and_no_host_can_take_all_of_a_seconds_requests(string greedy, string other, string third)
    {
        var clock = new ManualTime();
        var shares = new RequestShares(clock);
        int Taken(string host, int port) => Enumerable.Repeat(new IPEndPoint(IPAddress.Parse(host), port).Serialize(), 6_000)
            .TakeWhile(shares.TryTake).Count();

        Assert.Equal([5_000, 1_250, 1_875], [Taken(greedy, 1), Taken(greedy, 2), Taken(other, 1)]);
        clock.Advance(TimeSpan.FromMilliseconds(999));
        Assert.Equal(0, Taken(greedy, 1));

        clock.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(6_667, Enumerable.Range(1, 20).Sum(port => Taken(greedy, port)));
        Assert.Equal([1_667, 833], [Taken(other, 1), Taken(third, 1)]);
    }

    [Fact]
    public void Any_number_of_senders_get_only_the_limit_together_and_allocate_nothing()
    {
        var shares = new RequestShares(new ManualTime());
        var senders = Enumerable.Range(1, 2 * RequestShares.PerSecond).Select(host => new IPEndPoint(host, 1).Serialize()).ToArray();
        var answered = shares.TryTake(senders[0]) ? 1 : 0;

        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var sender in senders)
            answered += shares.TryTake(sender) ? 1 : 0;

        Assert.Equal((RequestShares.PerSecond, 0), (answered, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    private static IPEndPoint AddressOf(UdpClient client) => (IPEndPoint)client.Client.LocalEndPoint!;

    private static async Task<MoldHeader> NextAsync(UdpClient client)
    {
        Assert.True(MoldHeader.TryRead((await client.ReceiveAsync().WaitAsync(ChildProcess.Timeout)).Buffer, out var header));
        return header;
    }

    private async Task<(MarketFeed Feed, MoldSession Session)> StartFeedAsync(int messages)
    {
        _source.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var feed = new MarketFeed(_source, new DaemonOptions { DataFolder = "unused", Feed = AddressOf(_reader) }, _metrics);
        var change = new EventBuffer();
        new Engine.Exchange().Apply(new CommandBuffer().Add(new SetRules(1)), change);
        for (var i = 0; i < messages; i++)
            feed.Add(new EventRecord(change.Bytes));
        feed.Flush();
        return (feed, (await NextAsync(_reader)).Session);
    }

    private void Ask(MoldHeader request)
    {
        var packet = new byte[MoldHeader.Size];
        request.Write(packet);
        _requester.Send(packet, (IPEndPoint)_source.LocalEndPoint!);
    }
}
