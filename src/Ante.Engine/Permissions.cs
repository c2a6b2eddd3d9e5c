namespace Ante.Engine;

/// <summary>Which roles may send each command. Whether a member may do so in a given class is for that command's rule.</summary>
internal static class Permissions
{
    private const int Broker = 1 << (int)Role.Broker;
    private const int FloorBroker = 1 << (int)Role.FloorBroker;
    private const int Trader = 1 << (int)Role.Trader;
    private const int Specialist = 1 << (int)Role.Specialist;
    private const int Official = 1 << (int)Role.Official;
    private const int Feed = 1 << (int)Role.Feed;
    private const int Operator = 1 << (int)Role.Operator;
    private const int MarketMaker = Trader | Specialist;

    /// <summary>A bit for each kind of command that a role may send.</summary>
    public static ulong CommandsOf(Role role)
    {
        var commands = 0UL;
        for (var kind = 0; kind < 64; kind++)
            commands |= (ulong)(RolesFor((CommandKind)kind) >> (int)role & 1) << kind;
        return commands;
    }

    public static bool IsKnown(CommandKind kind) => RolesFor(kind) != 0;

    private static int RolesFor(CommandKind kind) => kind switch
    {
        CommandKind.Order or CommandKind.Cancel or CommandKind.Replace => Broker | FloorBroker | MarketMaker,
        CommandKind.MassCancel => Broker | FloorBroker | MarketMaker | Operator,
        CommandKind.Quote or CommandKind.MassQuote or CommandKind.Unquote or CommandKind.Risk => MarketMaker,
        CommandKind.Leave or CommandKind.Arrive or CommandKind.Apply => MarketMaker,
        CommandKind.Join => Trader,
        CommandKind.Emergency or CommandKind.Execute or CommandKind.Release or CommandKind.Link or CommandKind.QuoteAssist => Specialist,
        CommandKind.SetPrice or CommandKind.Disengage or CommandKind.Engage or CommandKind.Allocate => Specialist,
        CommandKind.CrowdTrade or CommandKind.ComplexTrade => Specialist,
        CommandKind.Rotate => Specialist | Operator,
        CommandKind.Class or CommandKind.Series or CommandKind.Member or CommandKind.StartDay or CommandKind.Halt or CommandKind.Tick =>
            Operator,
        CommandKind.Assign or CommandKind.Refuse or CommandKind.Suspend or CommandKind.Unassign => Operator,
        CommandKind.Protect or CommandKind.Revive or CommandKind.Pull => Operator,
        CommandKind.Kill => Broker | FloorBroker | MarketMaker | Official | Feed | Operator,
        CommandKind.Underlying or CommandKind.Away or CommandKind.LinkFill or CommandKind.LinkReturn or CommandKind.LinkOrder =>
            Feed | Operator,
        CommandKind.CrowdOrder or CommandKind.Forward or CommandKind.ComplexOrder => FloorBroker,
        CommandKind.CrowdAnswer => FloorBroker | MarketMaker,
        CommandKind.Approve or CommandKind.Bust or CommandKind.Adjust => Official,
        _ => 0,
    };
}
