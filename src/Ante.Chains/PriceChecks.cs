using Ante.Messages;

namespace Ante.Chains;

/// <summary>Looks for what no market shows, and so tells of a file that means something other than it seems to.</summary>
internal static class PriceChecks
{
    /// <param name="quotes">One class's, in the order of root, expiry, strike and type.</param>
    public static string? DoubtAbout(Quote[] quotes)
    {
        var markets = quotes.Where(quote => !quote.Ask.IsZero);
        var slopes = Neighbours(markets.Where(quote => !quote.Series.IsPut), quote => quote.Series)
            .Concat(Neighbours(markets.Where(quote => quote.Series.IsPut), quote => quote.Series).Select(step => (step.High, step.Low)))
            .Select(step => step.Item2.Bid > step.Item1.Ask ? false : step.Item2.Ask < step.Item1.Bid ? true : default(bool?));
        if (MostlyFail(slopes))
            return "calls cost more at higher strikes, or puts less: the calls and the puts may have been taken for each other";

        var pairs = markets.Zip(markets.Skip(1), (call, put) => (Call: call, Put: put))
            .Where(pair => AreOneExpiry(pair.Call.Series, pair.Put.Series) && pair.Call.Series.Strike == pair.Put.Series.Strike);
        return MostlyFail(Neighbours(pairs, pair => pair.Call.Series).Select(step => (bool?)KeepsParity(step.Low, step.High)))
            ? "the prices are far from put-call parity: they may be in another unit than the strikes, such as coins or cents"
            : null;
    }

    /// <summary>A call less its put falls by a dollar for each dollar of strike. It may miss by half, and by the widths.</summary>
    private static bool KeepsParity((Quote Call, Quote Put) low, (Quote Call, Quote Put) high)
    {
        var distance = high.Call.Series.Strike.Dollars - low.Call.Series.Strike.Dollars;
        var least = low.Call.Bid.Dollars - low.Put.Ask.Dollars - high.Call.Ask.Dollars + high.Put.Bid.Dollars;
        var most = low.Call.Ask.Dollars - low.Put.Bid.Dollars - high.Call.Bid.Dollars + high.Put.Ask.Dollars;
        return most >= distance / 2 && least <= distance * 3 / 2;
    }

    private static IEnumerable<(T Low, T High)> Neighbours<T>(IEnumerable<T> items, Func<T, Symbol> seriesOf) =>
        items.Zip(items.Skip(1)).Where(step => AreOneExpiry(seriesOf(step.First), seriesOf(step.Second)));

    private static bool AreOneExpiry(Symbol one, Symbol other) => one.Root == other.Root && one.Expiry == other.Expiry;

    /// <summary>Stale quotes fail here and there in any real chain.</summary>
    private static bool MostlyFail(IEnumerable<bool?> checks)
    {
        var (passed, failed) = (0, 0);
        foreach (var check in checks)
            (passed, failed) = (passed + (check == true ? 1 : 0), failed + (check == false ? 1 : 0));
        return failed >= 2 && failed > passed;
    }
}
