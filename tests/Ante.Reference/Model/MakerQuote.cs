namespace Ante.Reference.Model;

/// <summary>A market maker's quote in a series. A side is in the book while it has both a price and size.</summary>
internal sealed class MakerQuote(Member member, Series series)
{
    public Member Member => member;

    public Series Series => series;

    public Interest Bid { get; } = new(member, 0, series, Side.Buy, Account.MarketMaker) { Place = Place.Quote };

    public Interest Ask { get; } = new(member, 0, series, Side.Sell, Account.MarketMaker) { Place = Place.Quote };

    public bool IsJoined { get; set; }

    public bool IsInBook => (PriceOf(Side.Buy) ?? PriceOf(Side.Sell)) is not null;

    public bool Exists => IsInBook || IsJoined;

    public uint Origin { get; set; }

    public Interest this[Side side] => side == Side.Buy ? Bid : Ask;

    /// <summary>The price of a side that is in the book.</summary>
    public decimal? PriceOf(Side side) => this[side].Open > 0 ? this[side].Limit : null;
}
