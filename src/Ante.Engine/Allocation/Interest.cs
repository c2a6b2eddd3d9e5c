namespace Ante.Engine.Allocation;

/// <summary>How an interest takes part in an allocation. The first two fill in turn, in this order, ahead of all others.</summary>
internal enum Party : byte
{
    Customer,

    /// <summary>A broker-dealer's or competing market maker's order that a market maker takes.</summary>
    Taken,

    Specialist,

    /// <summary>A participant by itself, with the same member's other interest.</summary>
    Trader,

    /// <summary>Broker-dealers and competing market makers, who are one participant together.</summary>
    Dealer,
}

/// <summary>An order, quote, claim or answer at the price being allocated. <c>Slot</c> says which quote or answer it is.</summary>
internal record struct Interest(Party Party, int Member, long Turn, Quantity Size, Handle<LiveOrder> Order = default, int Slot = 0)
    : IComparable<Interest>
{
    public Quantity Given;
    public FillRule Rule;
    public int Participant;

    public readonly bool FillsInTurn => Party <= Party.Taken;

    public static Party PartyOf(Member maker, OptionClass optionClass) =>
        maker.IsSpecialistIn(optionClass) ? Party.Specialist : Party.Trader;

    public readonly int CompareTo(Interest other) =>
        Party != other.Party && (FillsInTurn || other.FillsInTurn) ? (int)Party - (int)other.Party : Turn.CompareTo(other.Turn);
}

/// <summary>One of those who share by the algorithm. They are listed by their oldest interest.</summary>
internal record struct Participant(Party Party, int Member)
{
    public long Size;
    public long Given;

    /// <summary>It has its contracts, and takes no further part.</summary>
    public bool IsDone;

    public Int128 Fraction;
}
