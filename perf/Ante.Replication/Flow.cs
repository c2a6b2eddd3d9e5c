using System.Globalization;
using System.Text;
using Ante.Messages;

namespace Ante.Replication;

/// <summary>One class that a specialist quotes, and quote updates that each move an ABBO.</summary>
internal static class Flow
{
    private const int SeriesCount = 1000;

    private static readonly Symbol[] Series =
        [.. Enumerable.Range(1, SeriesCount).Select(strike => Symbol.Parse($"XYZ270115C{strike * 1000:D8}"))];

    public static string Venue()
    {
        var script = new StringBuilder("""
            start-day date=2026-01-05
            class id=XYZ handling=auto close=off legal-width=off
            member id=SPEC role=specialist
            member id=BRK role=broker
            assign member=SPEC class=XYZ

            """);
        foreach (var series in Series)
            script.AppendLine(CultureInfo.InvariantCulture, $"series id={series}");
        foreach (var command in Quotes(round: 0))
            script.AppendLine(command.ToString());
        return script.AppendLine("underlying class=XYZ state=open price=50").AppendLine("rotate class=XYZ").ToString();
    }

    public static CommandBuffer Quotes(int round)
    {
        var quotes = new CommandBuffer();
        foreach (var series in Series)
            quotes.Add(new Quote(series, 2.00m, 10 + round, 2.20m, 10 + round), "SPEC");
        return quotes;
    }

    /// <summary>Takes nothing and leaves nothing, so that every one does the same work.</summary>
    public static Order Order(ulong id) => new(id, Series[0], Side.Buy, 1, new Price(2.05m), Tif: TimeInForce.Ioc);
}
