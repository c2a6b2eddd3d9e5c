using Ante.Messages;
using Ante.Messages.Text;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;

namespace Ante.Quoting.Crowds;

/// <summary>The crowd's members, and what an exchange needs before they can trade on it.</summary>
internal static class Cast
{
    public static readonly Name Specialist = ChainScript.Specialist;
    public static readonly Name[] Traders = ["MM1", "MM2"];

    /// <summary>A trader that joins the specialist's quotes in place of making its own.</summary>
    public static readonly Name Joiner = "MM3";
    public static readonly Name[] Brokers = ["BRK1", "BRK2", "BRK3"];
    public static readonly Name FloorBroker = "FLOOR";

    /// <summary>A broker that the crowd leaves to whoever is watching.</summary>
    public static readonly Name Guest = "YOU";

    private static readonly AddMember[] Members =
    [
        new(Specialist, Role.Specialist),
        .. Traders.Append(Joiner).Select(name => new AddMember(name, Role.Trader)),
        .. Brokers.Append(Guest).Select(name => new AddMember(name, Role.Broker)),
        new(FloorBroker, Role.FloorBroker),
    ];

    /// <summary>
    /// Adds the commands that list a chain on an exchange that has no class, and that start a day on one that has had none.
    /// </summary>
    public static void List(Market market, OptionChain chain, CommandBuffer commands)
    {
        foreach (var listed in market.Classes.Count == 0 ? chain.Classes : [])
        {
            commands.Add(listed.Rules);
            foreach (var listing in listed.Listings)
                commands.Add(listing);
        }

        if (market.Day is null)
            commands.Add(StartDay.InNewYork(chain.Day));
    }

    /// <summary>Adds the commands that register and assign whoever is missing, and that cancel what an earlier crowd left.</summary>
    /// <exception cref="ArgumentException">The exchange has one of the crowd's names in another role.</exception>
    public static void Admit(Market market, CommandBuffer commands)
    {
        foreach (var member in Members)
        {
            if (market.RoleOf(member.Id) is not { } role)
                commands.Add(member);
            else if (role != member.Role && member.Id != Guest)
                throw new ArgumentException($"the crowd needs {member.Id} as a {Words.Of(member.Role)}, and it has another role here");
        }

        foreach (var listed in market.Classes)
        {
            var hasSpecialist = listed.Makers.Any(maker => market.RoleOf(maker.Key) == Role.Specialist
                && maker.Value is AssignmentStatus.Granted or AssignmentStatus.Suspended);
            Name[] makers = hasSpecialist ? [.. Traders, Joiner] : [Specialist, .. Traders, Joiner];
            foreach (var maker in makers.Where(maker => !listed.Makers.ContainsKey(maker)))
                commands.Add(new Assign(maker, listed.Name));
        }

        CancelOrders(commands);
    }

    public static void CancelOrders(CommandBuffer commands)
    {
        foreach (var broker in Brokers.Append(FloorBroker))
            commands.Add(new MassCancel(broker));
    }
}
