using Ante.Messages;

namespace Ante.Client;

/// <summary>A part of the exchange's state that a client can ask for with <see cref="ExchangeClient.ViewAsync"/>.</summary>
public sealed class View
{
    private View(ViewKind kind, string subject) => (Kind, Subject) = (kind, subject);

    /// <summary>
    /// The day, the rules' version, classes, settings, series, phases, ABBOs and strategies; and the members and assignments that the
    /// login may see.
    /// </summary>
    public static View Market { get; } = new(ViewKind.Market, "");

    internal static View Status { get; } = new(ViewKind.Status, "");

    internal ViewKind Kind { get; }

    internal string Subject { get; }

    /// <summary>What a series shows at its best prices, as <see cref="DepthChanged"/> rows; none if its class publishes none.</summary>
    public static View Depth(Symbol series) => new(ViewKind.Depth, series.ToString());

    /// <summary>The same for every series of a class.</summary>
    public static View DepthOfClass(Name @class) => new(ViewKind.Depth, @class.ToString());

    /// <summary>The quotes and orders resting in a series. For the market makers of its class, officials and operators.</summary>
    public static View CentralBook(Symbol series) => new(ViewKind.CentralBook, series.ToString());

    /// <summary>The orders parked in a class, and their timers. For the market makers of the class, officials and operators.</summary>
    public static View DisplayBook(Name @class) => new(ViewKind.DisplayBook, @class.ToString());

    /// <summary>The live orders and quotes of the login's member. Officials and operators may name another.</summary>
    public static View Orders(Name member = default) => new(ViewKind.Orders, member.ToString());

    /// <summary>
    /// A <see cref="PositionsView"/>, then each <see cref="Position"/> of the login's member. Officials and operators get everyone's,
    /// unless they name a member.
    /// </summary>
    public static View Positions(Name member = default) => new(ViewKind.Positions, member.ToString());

    internal static View PositionsWithHistory(Name member) => new(ViewKind.PositionsWithHistory, member.ToString());
}
