using System.Net;
using System.Net.Sockets;
using Ante.Wire;

namespace Ante.Server.Tests;

/// <summary>When a reader of the feed takes a new snapshot.</summary>
public sealed class FeedReaderTests
{
    private static readonly MoldSession Old = MoldSession.Generate(), New = MoldSession.Generate();
    private static readonly IPEndPoint Source = new(IPAddress.Loopback, 1);

    [Fact]
    public void The_repeated_end_of_the_old_session_costs_no_second_snapshot_after_a_failover()
    {
        var sequence = new FeedSequence(Packet(Old, 5), previous: null);
        sequence.Take(Packet(New, 1), Source);
        Assert.True(sequence.IsLost);

        sequence = new FeedSequence(Packet(New, 1), sequence);
        sequence.Take(Packet(Old, 5, MoldHeader.EndOfSession), Source);
        Assert.False(sequence.IsLost);
    }

    [Fact]
    public void A_snapshot_from_a_primary_that_had_been_replaced_is_given_up_when_its_session_ends()
    {
        var sequence = new FeedSequence(Packet(Old, 5), previous: null);
        sequence.Take(Packet(New, 1), Source);
        sequence = new FeedSequence(Packet(Old, 5), sequence);

        sequence.Take(Packet(Old, 5, MoldHeader.EndOfSession), Source);

        Assert.True(sequence.IsLost);
    }

    [Fact]
    public void A_sessions_last_messages_are_fetched_before_it_is_given_up()
    {
        var sequence = new FeedSequence(Packet(Old, 5), previous: null);
        sequence.Take(Packet(Old, 6, MoldHeader.EndOfSession), Source);
        Assert.Equal((false, new MoldHeader(Old, 5, 1)), (sequence.IsLost, sequence.NextRequest(TimeSpan.Zero)));

        sequence.Take(PacketWithEvent(Old, 5), Source);

        Assert.Equal((true, 1), (sequence.IsLost, sequence.Ready.Count));
    }

    [Fact]
    public async Task A_later_snapshot_that_times_out_is_asked_for_again()
    {
        using var reader = new FeedReader("127.0.0.1:0");
        using var daemon = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var snapshots = new Snapshots(PacketWithEvent(Old, 5), null, PacketWithEvent(New, 1));
        using var web = new HttpClient(snapshots);
        await using var events = reader.ReadAllAsync(new Uri("http://127.0.0.1"), web).GetAsyncEnumerator();
        Assert.True(await events.MoveNextAsync());

        await daemon.SendAsync(Packet(New, 1), new IPEndPoint(IPAddress.Loopback, reader.Port));

        Assert.True(await events.MoveNextAsync().AsTask().WaitAsync(ChildProcess.Timeout));
        Assert.Equal(3, snapshots.Asked);
    }

    private static byte[] Packet(MoldSession session, long sequence, ushort count = 0)
    {
        var packet = new byte[MoldHeader.Size];
        new MoldHeader(session, sequence, count).Write(packet);
        return packet;
    }

    private static byte[] PacketWithEvent(MoldSession session, long sequence)
    {
        var events = new EventBuffer();
        new Engine.Exchange().Apply(new CommandBuffer().Add(new SetRules(1)), events);
        var message = new EventRecord(events.Bytes).Bytes;
        var block = new byte[MoldBlocks.Overhead + message.Length];
        MoldBlocks.Write(message, block);
        return [.. Packet(session, sequence, count: 1), .. block];
    }

    /// <summary>Gives each answer in turn. Null stands for a timeout.</summary>
    private sealed class Snapshots(params byte[]?[] answers) : HttpMessageHandler
    {
        public int Asked { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            answers[Asked++] is { } answer
                ? Task.FromResult(new HttpResponseMessage { Content = new ByteArrayContent(answer) })
                : throw new TaskCanceledException();
    }
}
