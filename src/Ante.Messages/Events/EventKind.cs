namespace Ante.Messages;

/// <summary>The code of each event on the wire. Its name, in lower case with hyphens, is the kind in text and JSON.</summary>
public enum EventKind : byte
{
    /// <summary>See <see cref="Messages.Accepted"/>.</summary>
    Accepted = 1,

    /// <summary>See <see cref="Messages.Rejected"/>.</summary>
    Rejected = 2,

    /// <summary>See <see cref="Messages.Replaced"/>.</summary>
    Replaced = 3,

    /// <summary>See <see cref="Messages.Cancelled"/>.</summary>
    Cancelled = 4,

    /// <summary>See <see cref="Messages.Booked"/>.</summary>
    Booked = 5,

    /// <summary>See <see cref="Messages.Parked"/>.</summary>
    Parked = 6,

    /// <summary>See <see cref="Messages.Released"/>.</summary>
    Released = 7,

    /// <summary>See <see cref="Messages.Elected"/>.</summary>
    Elected = 8,

    /// <summary>See <see cref="Messages.Claimed"/>.</summary>
    Claimed = 9,

    /// <summary>See <see cref="Messages.Linked"/>.</summary>
    Linked = 10,

    /// <summary>See <see cref="Messages.LinkReturned"/>.</summary>
    LinkReturned = 11,

    /// <summary>See <see cref="Messages.MassCancelled"/>.</summary>
    MassCancelled = 12,

    /// <summary>See <see cref="Messages.Noted"/>.</summary>
    Noted = 13,

    /// <summary>See <see cref="Messages.Trade"/>.</summary>
    Trade = 14,

    /// <summary>See <see cref="Messages.Fill"/>.</summary>
    Fill = 15,

    /// <summary>See <see cref="Messages.Busted"/>.</summary>
    Busted = 16,

    /// <summary>See <see cref="Messages.FillBusted"/>.</summary>
    FillBusted = 17,

    /// <summary>See <see cref="Messages.Adjusted"/>.</summary>
    Adjusted = 18,

    /// <summary>See <see cref="Messages.FillAdjusted"/>.</summary>
    FillAdjusted = 19,

    /// <summary>See <see cref="Messages.Quoted"/>.</summary>
    Quoted = 20,

    /// <summary>See <see cref="Messages.QuoteRevised"/>.</summary>
    QuoteRevised = 21,

    /// <summary>See <see cref="Messages.QuotePlaced"/>.</summary>
    QuotePlaced = 22,

    /// <summary>See <see cref="Messages.QuotePulled"/>.</summary>
    QuotePulled = 23,

    /// <summary>See <see cref="Messages.EmergencyQuote"/>.</summary>
    EmergencyQuote = 24,

    /// <summary>See <see cref="Messages.RiskTripped"/>.</summary>
    RiskTripped = 25,

    /// <summary>See <see cref="Messages.Presence"/>.</summary>
    Presence = 26,

    /// <summary>See <see cref="Messages.Abbo"/>.</summary>
    Abbo = 27,

    /// <summary>See <see cref="Messages.PhaseChanged"/>.</summary>
    Phase = 28,

    /// <summary>See <see cref="Messages.ClassSettings"/>.</summary>
    ClassSettings = 29,

    /// <summary>See <see cref="Messages.Listed"/>.</summary>
    Listed = 30,

    /// <summary>See <see cref="Messages.Delisted"/>.</summary>
    Delisted = 31,

    /// <summary>See <see cref="Messages.DayStarted"/>.</summary>
    DayStarted = 32,

    /// <summary>See <see cref="Messages.UnderlyingChanged"/>.</summary>
    Underlying = 33,

    /// <summary>See <see cref="Messages.AwayChanged"/>.</summary>
    Away = 34,

    /// <summary>See <see cref="Messages.Indication"/>.</summary>
    Indication = 35,

    /// <summary>See <see cref="Messages.PassedOver"/>.</summary>
    PassedOver = 36,

    /// <summary>See <see cref="Messages.Sharing"/>.</summary>
    Sharing = 37,

    /// <summary>See <see cref="Messages.QuoteAssistChanged"/>.</summary>
    QuoteAssist = 38,

    /// <summary>See <see cref="Messages.Approved"/>.</summary>
    Approved = 39,

    /// <summary>See <see cref="Messages.Announced"/>.</summary>
    Announced = 40,

    /// <summary>See <see cref="Messages.Answered"/>.</summary>
    Answered = 41,

    /// <summary>See <see cref="Messages.MemberAdded"/>.</summary>
    MemberAdded = 42,

    /// <summary>See <see cref="Messages.Assignment"/>.</summary>
    Assignment = 43,

    /// <summary>See <see cref="Messages.KillSwitch"/>.</summary>
    KillSwitch = 44,

    /// <summary>See <see cref="Messages.Alert"/>.</summary>
    Alert = 45,

    /// <summary>See <see cref="Messages.BookView"/>.</summary>
    BookView = 46,

    /// <summary>See <see cref="Messages.Resting"/>.</summary>
    Resting = 47,

    /// <summary>See <see cref="Messages.PendingTimer"/>.</summary>
    Timer = 48,

    /// <summary>See <see cref="Messages.OrderTerms"/>.</summary>
    OrderTerms = 49,

    /// <summary>See <see cref="Messages.OrderLeg"/>.</summary>
    OrderLeg = 50,

    /// <summary>See <see cref="Messages.Refilled"/>.</summary>
    Refilled = 51,

    /// <summary>See <see cref="Messages.StrategyLeg"/>.</summary>
    StrategyLeg = 52,

    /// <summary>See <see cref="Messages.StrategyBbo"/>.</summary>
    StrategyBbo = 53,

    /// <summary>See <see cref="Messages.RulesChanged"/>.</summary>
    RulesChanged = 54,

    /// <summary>See <see cref="Messages.DepthChanged"/>.</summary>
    Depth = 55,

    /// <summary>See <see cref="Messages.PositionsView"/>.</summary>
    PositionsView = 56,

    /// <summary>See <see cref="Messages.Position"/>.</summary>
    Position = 57,

    /// <summary>See <see cref="Messages.LastUnderlying"/>.</summary>
    LastUnderlying = 58,

    /// <summary>See <see cref="Messages.LastMark"/>.</summary>
    LastMark = 59,

    /// <summary>See <see cref="Messages.RecentFill"/>.</summary>
    RecentFill = 60,
}
