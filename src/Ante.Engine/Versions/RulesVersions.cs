namespace Ante.Engine.Versions;

/// <summary>The versions that this release has, and the command that puts one in force.</summary>
internal sealed class RulesVersions(OrderTable orders, CommandContext context)
{
    private static readonly IRulesVersion[] All = [new Version1(), new Version2()];

    public static IRulesVersion Latest => All[^1];

    public static IRulesVersion? Find(int number) => number >= 1 && number <= All.Length ? All[number - 1] : null;

    public RejectReason? Set(in SetRules command)
    {
        if (Find(command.Version) is not { } version)
            return RejectReason.BadSetting;

        if (context.Rules.RemembersParkReasons && !version.RemembersParkReasons)
        {
            foreach (ref var order in orders.Slots)
                order.LastParkReason = default;
        }

        context.Rules = version;
        context.Emit<RulesChanged>() = new(version.Number);
        return null;
    }
}
