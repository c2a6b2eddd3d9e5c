namespace Ante.Reference.Model;

/// <summary>An order, one side of a quote, or a crowd answer.</summary>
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

    public bool NeverWaits => Tif is TimeInForce.Ioc or TimeInForce.Fok;

    public bool Accepts(decimal? price) => price is not null && (Limit is null || side.Reaches(Limit, price));
}
