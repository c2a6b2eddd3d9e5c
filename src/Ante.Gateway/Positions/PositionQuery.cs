using Ante.Messages.Text;

namespace Ante.Gateway;

/// <summary>What a RequestForPositions asks for, and what its answers repeat. An empty member, root or series chooses them all.</summary>
internal sealed record PositionQuery(string Id, string Number, string? Route, string SentAccount, char SentAccountType)
{
    public const string NoSymbol = "[N/A]";

    public Name Member { get; init; }

    private Account? Account { get; init; }

    private Name Root { get; init; }

    private Symbol Series { get; init; }

    /// <exception cref="RejectException">An id or the route is too long to repeat.</exception>
    public static PositionQuery Of(Fields request) => new(
        request.ReadId(Tags.PosReqID), request.Require(Tags.MsgSeqNum), request.ReadRoute(), request.ReadId(Tags.Account),
        request.Code(Tags.AccountType));

    /// <summary>Null if the gateway does what is asked.</summary>
    public static string? Unsupported(Fields request) =>
        request.Number(Tags.PosReqType) != 0 ? "PosReqType (724) must be 0"
        : request.Code(Tags.SubscriptionRequestType) is not ('\0' or '0') ? "SubscriptionRequestType (263) must be 0"
        : request.Number(Tags.ResponseTransportType) > 0 ? "ResponseTransportType (725) must be 0"
        : null;

    /// <summary>Members' engines put all sorts of things in Parties, so only the staff's is read.</summary>
    /// <exception cref="RejectException">It names no member or series that there could be.</exception>
    public PositionQuery Choosing(Fields request, bool isStaff)
    {
        var firm = request.Entries(Tags.NoPartyIDs).Where(party => isStaff && party.Number(Tags.PartyRole) == 1)
            .Select(party => party.Find(Tags.PartyID)).FirstOrDefault();
        var member = default(Name);
        if (firm is not null && !Name.TryParse(firm, out member))
            throw new RejectException(RejectReason.UnknownMember, $"{Words.Show(firm)} is not a member");

        var namesSeries = request.NamesSeries();
        return this with
        {
            Member = member,
            Account = Enum.GetValues<Account>().Cast<Account?>().FirstOrDefault(account => Words.Of(account!.Value) == SentAccount),
            Root = namesSeries || request.Find(Tags.Symbol) is null or NoSymbol ? default : request.ReadClass(Tags.Symbol),
            Series = namesSeries ? request.ReadSeries() : default,
        };
    }

    public bool Chooses(in Position position) =>
        position.Account == (Account ?? position.Account) && (Root.IsEmpty || position.Series.Root == Root)
        && (Series.IsEmpty || position.Series == Series);
}
