namespace Ante.Reference.Model;

/// <summary>An order, a spread, one side of a quote, or a crowd answer.</summary>
internal sealed class Interest(Member member, ulong id, Series series, Side side, Account account)
{
    public Member Member => member;

    /// <summary>Zero unless it is an order.</summary>
    public ulong Id => id;

    public Series Series => series;

    public Venue Venue => series.Venue;

    public Side Side => side;

    public Account Account => account;

    public bool IsCustomer => account == Account.Customer;

    public bool IsOffFloor => account != Account.MarketMaker;

    /// <summary>Null for a market order.</summary>
    public decimal? Limit { get; set; }

    public decimal? Stop { get; set; }

    public TimeInForce Tif { get; init; }

    public Place Place { get; set; }

    public long Open { get; set; }

    /// <summary>The part of what is open that a reserve order in the book does not show.</summary>
    public long Hidden { get; set; }

    public long Shown => Open - Hidden;

    /// <summary>Taken, and not yet allocated.</summary>
    public long Awaiting { get; set; }

    public long Filled { get; set; }

    public long GivenUp { get; set; }

    public long Leaves => Open + Awaiting;

    /// <summary>Its place in time: smaller is older.</summary>
    public long Age { get; set; }

    public uint Origin { get; set; }

    public bool IsFromLinkage { get; init; }

    public Alarm? AssistTimer { get; set; }

    public Alarm? LinkTimer { get; set; }

    /// <summary>A cancel that waits for the Linkage's answer.</summary>
    public CancelReason? PendingCancel { get; set; }

    public bool IsAssistDue { get; set; }

    /// <summary>For a side of a quote: whether it was in the book when the quote last left.</summary>
    public bool WasShown { get; set; }

    /// <summary>Where a market order's collar ends.</summary>
    public decimal? Bound { get; set; }

    public CrowdState? Crowd { get; set; }

    /// <summary>Without the member, id and series.</summary>
    public OrderTerms Terms { get; set; }

    /// <summary>The best offer here or away when it began to trade.</summary>
    public decimal? BestOnArrival { get; set; }

    /// <summary>The offer that it found without the specialist, when it was parked for its size.</summary>
    public decimal? SpecialistLateAt { get; set; }

    /// <summary>A spread's legs, as they were sent. It buys units of them, and its series is the first's.</summary>
    public List<SeriesLeg> Legs { get; init; } = [];

    public Strategy? Strategy { get; set; }

    public Side StrategySide { get; set; }

    /// <summary>A spread that locked or crossed its strategy when it was booked.</summary>
    public bool HasCrossed { get; set; }

    public bool IsSpread => Legs.Count > 0;

    public List<Series> AllSeries => IsSpread ? Legs.ConvertAll(leg => leg.Series) : [series];

    public bool IsSmall => Filled + Leaves <= series.Settings.SmallOrder.Contracts;

    public bool NeverWaits => Tif is TimeInForce.Ioc or TimeInForce.Fok;

    public void Show() => Hidden = Math.Max(0, Open - Terms.Display.Or(Open).Contracts);

    public bool MayTradeAt(decimal price) => Accepts(price) && (Terms.Iso || series.IsInBand(price));

    public bool Accepts(decimal? price) => price is not null && (Limit is null || side.Reaches(Limit, price));
}
