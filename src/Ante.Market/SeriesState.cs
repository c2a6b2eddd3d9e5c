namespace Ante.Market;

/// <summary>One option contract.</summary>
public sealed class SeriesState
{
    // A pulled quote keeps its entry, so that members stay in the order in which they first quoted.
    private OrderedDictionary<Name, QuoteState>? _quotes;
    private SeriesDepth? _depth;

    internal SeriesState(in Listed listed, ClassState optionClass) => (Symbol, Class, Phase) = (listed.Series, optionClass, listed.Phase);

    /// <summary>Its root, expiry, type and strike.</summary>
    public Symbol Symbol { get; }

    /// <summary>The class that it is listed in.</summary>
    public ClassState Class { get; }

    /// <summary>False once it has expired and left the market.</summary>
    public bool IsListed { get; private set; } = true;

    /// <summary>Whether it is open, halted, closed and so on.</summary>
    public Phase Phase { get; private set; }

    /// <summary>The best bid and offer; all 0 unless the series is open.</summary>
    public Abbo Abbo { get; private set; }

    /// <summary>
    /// What quotes and orders show at the best bid prices, highest first. Empty without <see cref="MarketParts.Depth"/>, and unless the
    /// series is open and its class publishes depth. Later events change the list, so copy it to keep it.
    /// </summary>
    public IReadOnlyList<PriceLevel> Bids => _depth?.Bids ?? SeriesDepth.None;

    /// <summary>The same for the offers, lowest first.</summary>
    public IReadOnlyList<PriceLevel> Offers => _depth?.Offers ?? SeriesDepth.None;

    /// <summary>The other exchanges' market; null until a report of today, or a view of the series, has told it.</summary>
    public AwayChanged? Away { get; internal set; }

    /// <summary>What a rotation would do now; null if nothing crosses.</summary>
    public Indication? Indication { get; private set; }

    /// <summary>Why a command last passed over the series in its present phase, if one did.</summary>
    public PassReason? PassedOver { get; private set; }

    /// <summary>The latest trade among the events, at its adjusted price; null if there was none, or it was busted.</summary>
    public Trade? LastTrade { get; private set; }

    /// <summary>The quotes that have a side in the book. Empty without <see cref="MarketParts.Quotes"/>.</summary>
    public IEnumerable<QuoteState> Quotes => _quotes?.Values.Where(quote => !quote.BidSize.IsZero || !quote.AskSize.IsZero) ?? [];

    /// <summary>A member's quote, whose sizes are 0 if it has none.</summary>
    public QuoteState QuoteOf(Name member) =>
        _quotes is not null && _quotes.TryGetValue(member, out var quote) ? quote : new QuoteState(member);

    internal void Apply(EventRecord record)
    {
        switch (record.Kind)
        {
            case EventKind.Abbo:
                Abbo = record.As<Abbo>();
                break;
            case EventKind.Phase:
                Enter(record.As<PhaseChanged>().Phase);
                break;
            case EventKind.Listed:
                // A newer view lists the series again, and gives its ABBO and indication next if it has them. Depth comes later.
                (Phase, Abbo, Indication, _depth) = (record.As<Listed>().Phase, default, null, null);
                break;
            case EventKind.Delisted:
                (IsListed, Class.HasDelisted) = (false, true);
                break;
            case EventKind.Away:
                Away = record.As<AwayChanged>();
                break;
            case EventKind.BookView when record.As<BookView>() is var view:
                Away = new AwayChanged(Symbol, view.AwayBid, view.AwayAsk);
                break;
            case EventKind.Indication when record.As<Indication>() is var indication:
                Indication = indication.Qty.IsZero ? null : indication;
                break;
            case EventKind.PassedOver:
                PassedOver = record.As<PassedOver>().Reason;
                break;
            case EventKind.Trade:
                LastTrade = record.As<Trade>();
                break;
            case EventKind.Busted when record.As<Busted>().Trade == LastTrade?.Number:
                LastTrade = null;
                break;
            case EventKind.Adjusted when record.As<Adjusted>() is var adjusted && adjusted.Trade == LastTrade?.Number:
                LastTrade = LastTrade.Value with { Price = adjusted.NewPrice };
                break;
        }
    }

    internal void Apply(in DepthChanged change) => (_depth ??= new()).Apply(change);

    internal void ApplyToQuotes(EventRecord record)
    {
        if (QuoteState.IsChangedBy(record))
            (_quotes ??= [])[record.Member] = QuoteOf(record.Member).After(record);
    }

    /// <summary>No event says that the ABBO, the depth or the indication has gone: the new phase implies it.</summary>
    private void Enter(Phase phase) =>
        (Phase, Abbo, _depth, PassedOver, Indication) = (phase, default, null, null, phase == Phase.Rotation ? Indication : null);
}
