using Ante.Messages;
using Ante.Quoting.Markets;

namespace Ante.Cli.Demo;

/// <summary>Values as a trading screen shortens them.</summary>
internal static class Show
{
    public static string Time(Timestamp time, Market market) =>
        $"{time.ToDateTimeOffset().AddMinutes(market.Day?.UtcOffset.Minutes ?? 0):HH:mm:ss}";

    public static string Expiry(Date date) => $"{date.ToDateOnly():d MMM yyyy}";

    public static string Strike(Price strike) => $"{strike.Dollars:0.###}";

    public static string Size(Quantity size) => size.Contracts switch
    {
        0 => "",
        < 10_000 => $"{size}",
        < 1_000_000 => $"{size.Contracts / 1000}k",
        _ => $"{size.Contracts / 1_000_000}M",
    };
}
