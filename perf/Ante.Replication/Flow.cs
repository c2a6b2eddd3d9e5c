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
        foreach (var command in Quotes(seed: 0))
            script.AppendLine(command.ToString());
        return script.AppendLine("underlying class=XYZ state=open price=50").AppendLine("rotate class=XYZ").ToString();
    }

    /// <summary>The order, prices and sizes are random, so that the inputs compress no better than a real quoter's would.</summary>
    public static CommandBuffer Quotes(int seed)
    {
        var (quotes, random, order) = (new CommandBuffer(), new Random(seed), Series.ToArray());
        random.Shuffle(order);
        foreach (var series in order)
        {
            var bid = 3.00m + (0.10m * random.Next(200));
            quotes.Add(new Quote(series, bid, random.Next(10, 500), bid + (0.10m * random.Next(1, 4)), random.Next(10, 500)), "SPEC");
        }

        return quotes;
    }

    /// <summary>Takes nothing and leaves nothing, so that every one does the same work.</summary>
    public static Order Order(ulong id) => new(id, Series[0], Side.Buy, 1, new Price(0.05m), Tif: TimeInForce.Ioc);
}
