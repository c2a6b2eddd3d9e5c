using System.Globalization;
using System.Text;
using Ante.Messages;

namespace Ante.Gateway.Tests;

/// <summary>The quick ways to write numbers give what the runtime's general ways give.</summary>
public sealed class EncodingTests
{
    [Fact]
    public void An_amount_is_written_with_up_to_eight_decimals_and_no_trailing_zeros()
    {
        foreach (var amount in Amounts(maxScale: 10))
        {
            var rounded = decimal.Round(amount, 8, MidpointRounding.AwayFromZero).ToString("0.########", CultureInfo.InvariantCulture);
            Assert.Equal($"44={rounded}\u0001", Encoding.Latin1.GetString(new FixWriter("8").Set(44, amount).Bytes));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1023)]
    [InlineData(99_999)]
    public void A_tag_of_any_length_is_written(int tag) =>
        Assert.Equal($"{tag}=é?\u0001", Encoding.Latin1.GetString(new FixWriter("8", capacity: 1).Set(tag, "é€").Bytes));

    [Fact]
    public void A_stored_amount_is_read_back()
    {
        var codec = new RowCodec();
        foreach (var amount in Amounts(maxScale: 4))
        {
            var read = codec.Read<TrackedFill>(codec.Write(new TrackedFill { NetPrice = amount, Seq = (long)amount }).ToArray());
            Assert.Equal((amount, (long)amount), (read.NetPrice, read.Seq));
        }
    }

    [Fact]
    public void A_row_keeps_its_stored_form() => Assert.Equal(
        "010141" + "020001" + "08FFFFFFFFFFFFFFFF" + "020852" + "01",
        Convert.ToHexString(
            new RowCodec().Write(new TrackedFill { ExecId = "A", Seq = 256, Execution = -1, NetPrice = 2.1m, IsBusted = true })));

    [Fact]
    public void A_price_in_dollars_has_the_digits_of_a_division()
    {
        var random = new Random(2);
        int[] units = [0, int.MinValue, int.MaxValue, .. Enumerable.Range(0, 2000).Select(n => random.Next(-999, 999) * (n % 1100))];
        Assert.All(units, each => Assert.Equal(decimal.GetBits((decimal)each / 10_000), decimal.GetBits(Price.FromUnits(each).Dollars)));
    }

    private static IEnumerable<decimal> Amounts(int maxScale)
    {
        var random = new Random(1);
        for (var count = 0; count < 5000; count++)
        {
            var digits = count % 2 == 0 ? random.NextInt64(1L << random.Next(50)) : 1000 * random.Next(999);
            var isNegative = count % 5 == 0 && digits > 100;
            yield return new decimal((int)digits, (int)(digits >> 32), 0, isNegative, (byte)random.Next(maxScale + 1));
        }
    }
}
