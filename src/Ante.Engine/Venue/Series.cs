namespace Ante.Engine.Venue;

/// <summary>One contract and its books. The fields that every quote and order needs come first, to share cache lines.</summary>
internal sealed class Series(Symbol symbol, OptionClass optionClass)
{
    public readonly OptionClass Class = optionClass;

    /// <summary>By <see cref="MakerAssignment.Slot"/>, and empty until someone quotes.</summary>
    public MakerQuote[] Quotes = [];

    /// <summary>Its place in the order of listing.</summary>
    public int Index;

    public int StopCount;

    /// <summary>The strategies that have a leg here.</summary>
    public int StrategyCount;

    public int AtCloseCount;
    public int JoinedCount;
    public Phase Phase;

    /// <summary>It is among the step log's <see cref="StepLog.AlsoTouched"/>.</summary>
    public bool IsAlsoTouched;

    /// <summary>It is frozen in its closing rotation.</summary>
    public bool IsClosing;

    /// <summary>Its last published indication had a volume.</summary>
    public bool IsIndicated;

    /// <summary>Its class publishes depth, or did when this command began.</summary>
    public bool HasDepth = optionClass.Settings.Depth > 0;

    /// <summary>A bit for each account whose booked orders are also kept in <see cref="BestPrices"/>.</summary>
    public byte AccountsInBestPrices;

    public readonly Symbol Symbol = symbol;
    public BySide<BookSide> Book;
    public TakeQueue Takes;

    /// <summary>Orders that are parked, linked, in the crowd or waiting for the close.</summary>
    public OrderQueue OffBook;

    public Price Last;
    public BySide<Ladder> Stops;

    /// <summary>The highest trade of this step as a bid, and the lowest as an offer. Kept only while there are stops.</summary>
    public BySide<Rank> TradedInStep;

    public EmergencyTerms Emergency = optionClass.Emergency;

    /// <summary>The floor broker for whom the sharing of takes is disengaged, if it is.</summary>
    public Name DisengagedFor;

    public Indication Indication;

    /// <summary>Null until a spread first has a leg here.</summary>
    public LegWatchers? Watchers;

    /// <summary>Unlike its index, this stays the same when other series are delisted. It never reaches an event or a snapshot.</summary>
    public int Serial;

    /// <summary>It is made on first use, so read it only if <see cref="HasDepth"/>.</summary>
    public PublishedDepth PublishedDepth => field ??= new();

    public bool IsOpen => Phase == Phase.Open;

    /// <summary>Whether a rotation may be coming.</summary>
    public bool MayIndicate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !IsOpen || AtCloseCount > 0 || IsIndicated;
    }

    public ref BookSide this[Side side]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Book.Of(side);
    }

    /// <summary>Whether the specialist has either side of a quote in the book.</summary>
    public bool HasSpecialistQuote => Class.Specialist is { } maker && PeekQuote(maker).IsInBook;

    /// <summary>Makes room for the maker's quote if need be, which may move the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref MakerQuote QuoteOf(MakerAssignment maker)
    {
        if (maker.Slot >= Quotes.Length)
            Array.Resize(ref Quotes, Class.MakersBySlot.Count);
        return ref Quotes[maker.Slot];
    }

    public MakerQuote PeekQuote(MakerAssignment? maker) => maker is not null && maker.Slot < Quotes.Length ? Quotes[maker.Slot] : default;

    /// <summary>Whether a price, as that side sees it, lies between the away bid and offer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsInBand(Side side, Rank rank) => rank >= this[side].Away && rank.Opposite >= this[side.Opposite()].Away;

    public bool IsInBand(Price price) => IsInBand(Side.Buy, Rank.Of(Side.Buy, price));

    public bool IsWithinAbbo(Price price) =>
        Rank.Of(Side.Buy, price) >= this[Side.Buy].Best && Rank.Of(Side.Sell, price) >= this[Side.Sell].Best;

    public bool IsInsideAbbo(Price price) =>
        Rank.Of(Side.Buy, price) > this[Side.Buy].Best && Rank.Of(Side.Sell, price) > this[Side.Sell].Best;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AcceptsQuotes() => Phase is Phase.PreOpen or Phase.Open or Phase.Halted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AcceptsOrders(Timestamp now) => AcceptsQuotes() && now < Class.CutOff;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AcceptsCancels(Timestamp now) => AcceptsOrders(now) || Phase == Phase.Closed;

    /// <summary>Why it does not accept a quote, order or cancel.</summary>
    public RejectReason WhyNotAccepting() =>
        Phase == Phase.Closed ? RejectReason.Closed : Phase == Phase.Rotation ? RejectReason.Frozen : RejectReason.PastCutOff;
}
