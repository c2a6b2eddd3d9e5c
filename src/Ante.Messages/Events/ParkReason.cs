namespace Ante.Messages;

/// <summary>Why an order waits for the specialist.</summary>
public enum ParkReason : byte
{
    /// <summary>It is priced inside the ABBO.</summary>
    BettersQuote = 0,

    /// <summary>It is larger than its account's auto-match size.</summary>
    Size = 1,

    /// <summary>The ABBO and the away market lock or cross.</summary>
    Inverted = 2,

    /// <summary>There is nothing to trade with, here or away.</summary>
    NoMarket = 3,

    /// <summary>Another exchange shows a better price.</summary>
    AwayBetter = 4,

    /// <summary>It traded all that the ABBO showed.</summary>
    Remainder = 5,

    /// <summary>A floor broker handed it over from the crowd.</summary>
    Forwarded = 6,
}
