namespace Ante.WebConsole;

/// <summary>A class, and how many of its series are in each phase. <c>LastPrice</c> may be of an earlier day.</summary>
internal sealed record ClassLine(
    Name Id, Matching Matching, Handling Handling, UnderlyingState? Underlying, Price Price, Price LastPrice,
    Dictionary<Phase, int> Phases);

internal sealed record OperatorPanel(ClassLine[] Classes, AlertLine[] Alerts, DaemonHealth? Daemon, int? RulesVersion)
{
    private const int MostClasses = 500;

    public static OperatorPanel Of(LiveMarket live) => new(
        [.. live.State.Classes.Take(MostClasses).Select(LineOf)],
        [.. live.Alerts.NewestFirst],
        live.StatusPoller?.Health,
        live.State.RulesVersion);

    private static ClassLine LineOf(ClassState listed) => new(
        listed.Name,
        listed.Settings.Matching,
        listed.Settings.Handling,
        listed.UnderlyingState,
        MarketScreen.TodaysPrice(listed),
        listed.UnderlyingPrice,
        listed.Series.CountBy(series => series.Phase).ToDictionary());
}
