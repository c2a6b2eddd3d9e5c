using Ante.Messages.Text;

namespace Ante.WebConsole;

/// <summary>The operator's form for listing one expiry. <c>Rights</c> is C, P or CP. <c>Matching</c> is for a class that is new.</summary>
internal sealed record Listing(string? Class, string? Expiry, string? Strikes, string? Rights, Matching? Matching)
{
    public const int MostStrikes = 500;

    /// <summary>Adds the commands for what is not yet listed.</summary>
    /// <exception cref="FormatException">A field cannot be read, or there is nothing to list. No command has then been added.</exception>
    public void AddCommands(MarketState market, CommandBuffer commands)
    {
        if (!Name.TryParse(Class, out var name) || !Symbol.TryParse($"{name}270115C00001000", out _))
            throw new FormatException("the class must be 1 to 6 capital letters or digits");
        if (!Values.TryDate(Expiry, out var expiry) || expiry.ToDateOnly().Year is < 2000 or > 2099)
            throw new FormatException("the expiry must be a date like 2027-01-15");
        if (expiry.Days < market.Day?.Date.Days)
            throw new FormatException($"the expiry {expiry} is before the trading day {market.Day?.Date}");
        if (Rights is not ("C" or "P" or "CP"))
            throw new FormatException("choose calls, puts or both");

        var wanted = from strike in StrikesIn(Strikes ?? "") from right in Rights select new Symbol(name, expiry, right == 'P', strike);
        var unlisted = wanted.Where(series => market.FindSeries(series) is null).ToList();
        if (unlisted is [])
            throw new FormatException("all of these series are listed already");

        if (market.FindClass(name) is null)
            commands.Add(new SetClass(name) { Matching = Matching ?? default });
        foreach (var series in unlisted)
            commands.Add(new ListSeries(series));
    }

    /// <summary>Reads strikes and ranges of them, such as <c>45, 47.5, 50-70/5</c>.</summary>
    private static SortedSet<Price> StrikesIn(string text)
    {
        var strikes = new SortedSet<Price>();
        foreach (var item in text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            var (first, last, step) = (item.Split('/'), item.Split('/')[0].Split('-')) switch
            {
                ([_], [var only]) => (StrikeIn(only), StrikeIn(only), Price.FromUnits(1)),
                ([_, var by], [var from, var to]) when StrikeIn(from) <= StrikeIn(to) => (StrikeIn(from), StrikeIn(to), StrikeIn(by)),
                _ => throw new FormatException($"'{item}' is neither a strike nor a range like 40-60/2.5"),
            };
            for (var strike = first; strike <= last; strike += step)
            {
                if (strikes.Add(strike) && strikes.Count > MostStrikes)
                    throw new FormatException($"that is more than {MostStrikes} strikes; list them in parts");
            }
        }

        return strikes.Count > 0 ? strikes : throw new FormatException("give the strikes, like 45, 47.5, 50-70/5");
    }

    private static Price StrikeIn(string text) =>
        Values.TryPrice(text, out var strike) && strike.Units > 0 && strike < Price.Max && strike.Units % 10 == 0
            ? strike
            : throw new FormatException($"'{text}' is not a price above 0 and under 100,000, with at most three decimals");
}
