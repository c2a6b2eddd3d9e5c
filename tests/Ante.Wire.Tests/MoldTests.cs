namespace Ante.Wire.Tests;

public sealed class MoldTests
{
    [Fact]
    public void A_header_is_a_session_then_a_big_endian_sequence_and_count()
    {
        var header = new MoldHeader(new MoldSession("ABCDEFGHIJ"u8), 0x0102, 3);
        var packet = new byte[MoldHeader.Size];

        header.Write(packet);

        Assert.Equal("4142434445464748494A" + "0000000000000102" + "0003", Convert.ToHexString(packet));
        Assert.True(MoldHeader.TryRead(packet, out var read));
        Assert.Equal(header, read);
        Assert.False(MoldHeader.TryRead(packet.AsSpan(1), out _));
    }

    [Fact]
    public void Blocks_end_at_one_that_is_cut_short()
    {
        var messages = new List<string>();
        foreach (var message in new MoldBlocks([0, 2, 7, 8, 0, 0, 0, 1, 9, 0, 5, 1]))
            messages.Add(Convert.ToHexString(message));

        Assert.Equal(["0708", "", "09"], messages);
    }
}
