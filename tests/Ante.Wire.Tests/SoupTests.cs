using System.Net;
using System.Text;

namespace Ante.Wire.Tests;

public sealed class SoupTests
{
    private readonly SocketBuffer _bytes = new(8);

    private string Text => Encoding.Latin1.GetString(_bytes.Bytes);

    [Fact]
    public void A_login_request_has_the_fields_and_padding_of_the_specification()
    {
        SoupLogin.AppendRequest(_bytes);

        Assert.Equal("\0\x2fL" + "ANTE1 " + new string(' ', 10 + 10 + 19) + "1", Text);
    }

    [Theory]
    [InlineData("ANTE1", "", true, "\0\u001fA         7                   1")]
    [InlineData("ante1", "", true, "\0\u001fA         7                   1")]
    [InlineData("ALICE", "", false, "\0\u0002JA")]
    [InlineData("ANTE1", "6", false, "\0\u0002JS")]
    public void A_login_is_accepted_for_this_protocol_and_a_new_session(string user, string session, bool accepted, string answer)
    {
        var request = Encoding.ASCII.GetBytes($"{user,-6}{"",10}{session,10}{0,20}");

        Assert.Equal(accepted, SoupLogin.Answer(request, session: 7, _bytes));
        Assert.EndsWith(answer, Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new byte[] { 0, 0 })]
    [InlineData(new byte[] { 0, 102 })]
    [InlineData(new byte[] { (byte)'G', (byte)'E' })]
    public void A_bad_length_is_refused_before_the_rest_arrives(byte[] start) =>
        Assert.Throws<ProtocolViolationException>(() => SoupPacket.TryRead(start, maxPayload: 100, out _));

    [Fact]
    public void Packets_come_out_whole_however_the_bytes_are_cut()
    {
        var random = new Random(1);
        var sent = Enumerable.Range(0, 500).Select(_ => random.GetItems<byte>([1, 2, 3], random.Next(300))).ToList();
        foreach (var payload in sent)
            payload.CopyTo(SoupPacket.Append(_bytes, SoupPacketType.SequencedData, payload.Length));

        var (arrived, received) = (new SocketBuffer(16), new List<byte[]>());
        while (_bytes.Length > 0)
        {
            var count = Math.Min(_bytes.Length, random.Next(1, 200));
            _bytes.Bytes[..count].CopyTo(arrived.Room(count).Span);
            arrived.Advance(count);
            _bytes.Consume(count);
            for (; SoupPacket.TryRead(arrived.Bytes, 300, out var packet); arrived.Consume(packet.Size))
                received.Add(packet.Payload.ToArray());
        }

        Assert.Equal(sent, received);
    }

    [Fact]
    public void Messages_keep_their_layout()
    {
        Assert.Equal("000F5548" + "0100000000000000" + "0200" + "05" + "7878", Hex(MessageTag.Hello, new Hello(1, 2, (Interest)5), "xx"));
        Assert.Equal(
            "00125357" + "0100000000000000" + "02000000" + "0300" + "04" + "78", Hex(MessageTag.Welcome, new Welcome(1, 2, 3, 4), "x"));
        Assert.Equal("000E5350" + "0100000000000000" + "02000000", Hex(MessageTag.Progress, new Progress(1, 2), ""));
        Assert.Equal(
            "000F5551" + "0100000000000000" + "02000000" + "01", Hex(MessageTag.ViewRequest, new ViewRequest(1, 2, ViewKind.Market), ""));
        Assert.Equal("00165344" + "0100000000000000" + "0200000000000000" + "03000000", Hex(MessageTag.ViewEnd, new ViewEnd(1, 2, 3), ""));
        Assert.Equal("00045347" + "11" + "78", Hex(MessageTag.Goodbye, Goodbye.Standby, "x"));
    }

    [Fact]
    public void A_message_that_is_cut_short_is_refused() =>
        Assert.Throws<ProtocolViolationException>(() => Message.Read<Hello>("H0123456789"u8, out _));

    private static string Hex<TFields>(MessageTag tag, TFields fields, string text)
        where TFields : unmanaged
    {
        var bytes = new SocketBuffer(64);
        Message.Append(bytes, tag, fields, text);
        return Convert.ToHexString(bytes.Bytes);
    }
}
