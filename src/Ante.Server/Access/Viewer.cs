namespace Ante.Server.Access;

/// <summary>A member and its role, which together decide the events and views that a session may see.</summary>
internal readonly record struct Viewer(Name Member, Role Role)
{
    public bool IsStaff => Role is Role.Operator or Role.Official;

    public bool IsMarketMaker => Role is Role.Specialist or Role.Trader;

    /// <summary>Whether it sees all of an audience's events, including those that name another member.</summary>
    public bool SeesAll(Audience audience) => IsStaff || audience switch
    {
        Audience.Public or Audience.Depth => true,
        Audience.Linkage => Role == Role.Feed,
        Audience.Floor => IsMarketMaker || Role == Role.FloorBroker,
        _ => false,
    };

    public bool Sees(Audience audience, Name named) =>
        (audience is Audience.Member or Audience.Linkage && named == Member) || SeesAll(audience);
}
