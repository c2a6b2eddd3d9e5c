using Ante.Chains;
using Ante.Messages;
using Ante.Quoting.Tests.Chains;

namespace Ante.Quoting.Tests;

public sealed class QuoterTests
{
    private const string Call = "XYZ270705C00050000", Put = "XYZ270705P00050000", FarCall = "XYZ270705C00200000";
    private const string Plain = "default volatility=30% rate=0% width=0.20 width-of-value=0% size=20\n";

    private readonly LocalExchange _exchange = new();
    private readonly HashSet<string> _warnings = [];
    private Quoter _quoter = null!;

    [Fact]
    public void Theoretical_quotes_are_in_before_the_rotation_which_opens_at_them()
    {
        Start(Plain);
        Assert.Equal(3, Requote().Count);
        _exchange.Send("rotate class=XYZ");

        // Black-Scholes gives 4.22 at the money, with half a year left.
        Assert.Equal(new Abbo(Call, 4.10m, 20, 4.40m, 20), AbboOf(Call));
        Assert.Equal(new Abbo(Put, 4.10m, 20, 4.40m, 20), AbboOf(Put));
        Assert.Equal(new Abbo(FarCall, 0m, 0, 0.15m, 20), AbboOf(FarCall));
    }

    [Fact]
    public void A_move_sends_only_the_quotes_that_it_changes()
    {
        Open(Plain);
        _exchange.Send("underlying class=XYZ state=open price=50.01");
        Assert.Empty(Requote());

        _exchange.Send("underlying class=XYZ state=open price=51");
        Assert.Equal([new Quote(Call, 4.60m, 20, 4.90m, 20), new Quote(Put, 3.60m, 20, 3.90m, 20)], Requote());
    }

    [Fact]
    public void Values_decay_while_the_underlying_stands_still()
    {
        Open(Plain);
        _exchange.Wait(TimeSpan.FromDays(137));

        // A quarter of the time is left, and so half the value.
        Assert.Contains(new Quote(Call, 2m, 20, 2.25m, 20), Requote());
    }

    [Fact]
    public void A_filled_quote_is_refilled_after_the_delay()
    {
        Open(Plain + "default refill=2s");
        _exchange.Send($"order by=BRK id=1 series={Call} side=buy qty=15 price=4.40");
        Assert.Empty(Requote(after: 1.9));
        Assert.Equal(5, AbboOf(Call).AskSize);

        Assert.Single(Requote(after: 0.1));
        Assert.Equal(20, AbboOf(Call).AskSize);
        Assert.Empty(Requote(after: 5));
    }

    [Fact]
    public void A_revised_quote_waits_until_the_way_is_clear()
    {
        Open(Plain);
        _exchange.Send($"quote by=MM series={Call} bid=4.10 bid-size=10 ask=4.40 ask-size=10\nunderlying class=XYZ state=open price=51");
        Requote();
        Assert.Equal(4.30m, AbboOf(Call).Bid);
        Assert.Empty(Requote(after: 3));

        _exchange.Send("unquote by=MM class=XYZ");
        Assert.Single(Requote());
        Assert.Equal(4.60m, AbboOf(Call).Bid);
    }

    [Theory]
    [InlineData("ticks=1")]
    [InlineData("action=pull")]
    public void A_risk_trip_is_respected_for_the_pause(string action)
    {
        Open(Plain + "default risk-pause=4s");
        _exchange.Send($"risk by=SPEC class=XYZ trades=1 {action}\norder by=BRK id=1 series={Call} side=buy qty=1 price=4.40");
        Assert.Empty(Requote(after: 3.9));
        Assert.NotEqual(4.10m, AbboOf(Put).Bid);

        Requote(after: 0.1);
        Assert.Equal(new Abbo(Put, 4.10m, 20, 4.40m, 20), AbboOf(Put));
    }

    [Theory]
    [InlineData("leave by=SPEC class=XYZ", "arrive by=SPEC class=XYZ")]
    [InlineData("kill member=SPEC", "revive member=SPEC")]
    [InlineData("suspend member=SPEC class=XYZ", "assign member=SPEC class=XYZ")]
    public void Quoting_stops_while_the_member_may_not_and_then_resumes(string stop, string resume)
    {
        Open(Plain);
        _exchange.Send(stop);
        Assert.Empty(Requote(after: 2));
        Assert.Equal(0, _quoter.SeriesQuoted);

        _exchange.Send(resume);
        Assert.Equal(3, Requote(after: 1).Count);
    }

    [Fact]
    public void A_new_day_and_a_new_series_are_quoted()
    {
        Open(Plain);
        _exchange.Send("start-day date=2027-01-05\nseries id=XYZ270705P00045000");
        Assert.Equal(4, Requote().Count);
    }

    [Fact]
    public void An_underlying_that_opens_with_no_price_is_quoted_at_its_last()
    {
        Open(Plain);
        var before = AbboOf(Call);

        _exchange.Send("start-day date=2027-01-05\nunderlying class=XYZ state=open");
        Assert.Contains(new Quote(Call, before.Bid, 20, before.Ask, 20), Requote());
    }

    [Fact]
    public void A_chains_volatilities_hold_on_later_days_while_its_prices_decay()
    {
        var chain = Chain.Read($"symbol,bid,ask,date\n{Call},4.12,4.32,2027-01-04\n{Put},4.12,4.32,2027-01-04");
        Start("default rate=0% width=0.20 width-of-value=0%", chain);
        Requote();

        // At the money, a quarter of the time to expiry leaves half of the value.
        _exchange.Send("start-day date=2027-05-21\nunderlying class=XYZ state=open price=50");
        var quote = Assert.Single(Requote(), quote => quote.Series == Call);
        Assert.InRange((quote.Bid.Dollars + quote.Ask.Dollars) / 2, 2.05m, 2.17m);
    }

    [Fact]
    public void A_series_that_expires_while_it_waits_to_be_priced_is_not_quoted()
    {
        Open(Plain);
        _exchange.Send("underlying class=XYZ state=open price=51\nstart-day date=2027-07-06");
        Assert.Empty(Requote());
    }

    [Fact]
    public void A_quote_cap_is_kept_and_every_series_gets_its_turn()
    {
        Start(Plain);
        _exchange.Send("class id=XYZ quote-cap=2");
        Assert.Equal(2, Requote().Count);
        _exchange.Send("underlying class=XYZ state=open price=52");
        Assert.Empty(Requote(after: 0.5));
        Assert.Contains(Requote(after: 1), quote => quote.Series == FarCall);
    }

    [Fact]
    public void New_settings_change_quotes_and_a_size_of_zero_pulls_them()
    {
        Open(Plain);
        _quoter.Settings = SettingsReader.Parse($"{Plain}series id={Call} volatility-shift=10%\nseries id={Put} size=0", "settings");

        Assert.Equal([new Quote(Call, 5.50m, 20, 5.80m, 20)], Requote());
        Assert.True(AbboOf(Put).Ask.IsZero);
    }

    [Fact]
    public void A_dividend_counts_until_its_ex_date_begins()
    {
        Open(Plain + "default style=european\ndividend class=XYZ date=2027-01-05 amount=1.10");
        var before = AbboOf(Put);

        // Black-Scholes gives 4.75 with the underlying at 48.90.
        Assert.Equal(4.60m, before.Bid);

        _exchange.Send("start-day date=2027-01-05\nunderlying class=XYZ state=open price=48.90");
        Assert.Contains(new Quote(Put, before.Bid, 20, before.Ask, 20), Requote());
    }

    [Fact]
    public void A_chain_gives_each_series_its_price_and_lends_to_those_it_lacks()
    {
        var chain = Chain.Read($"symbol,bid,ask,date\n{Call},5.40,5.60,2027-01-04\n{Put},3.40,3.60,2027-01-04");
        Start("default rate=0% width=0.18 width-of-value=0%", chain, spot: "");

        // Parity puts the underlying at 52.
        Assert.Equal([new(Call, 5.40m, 10, 5.60m, 10), new(Put, 3.40m, 10, 3.60m, 10), new Quote(FarCall, 0m, 0, 0.10m, 10)], Requote());
    }

    [Theory]
    [InlineData("default size=10", "price=50", "series of XYZ have no volatility")]
    [InlineData(Plain, "", "XYZ has no underlying price")]
    public void What_is_missing_is_named_and_nothing_is_guessed(string settings, string spot, string cause)
    {
        Start(settings, spot: spot);
        Assert.Empty(Requote());
        Assert.StartsWith(cause, Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void An_adjusted_root_is_not_valued_as_if_it_were_standard()
    {
        Open(Plain);
        _exchange.Send("series id=XYZ1270705C00050000 class=XYZ");
        Assert.Empty(Requote());
        Assert.StartsWith("XYZ1 is an adjusted root", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_class_goes_out_in_mass_quotes_that_are_all_taken()
    {
        Open(Plain + "default width-of-value=50%");
        _exchange.Send(string.Join('\n', Enumerable.Range(1, 900).Select(strike => $"series id=XYZ270219C{strike * 100:D8}")));
        Assert.Equal(900, Requote().Count);
    }

    [Theory]
    [InlineData("price-time")]
    [InlineData("pro-rata")]
    public void Where_quotes_trade_with_each_other_a_side_waits_a_tick_short_and_follows_the_ABBO(string matching)
    {
        Open(Plain, matching);
        _exchange.Send($"quote by=MM series={Call} bid=4.10 bid-size=1 ask=4.50 ask-size=1");
        _exchange.Send($"quote by=MM series={Put} bid=4.10 bid-size=1 ask=4.40 ask-size=1\nunderlying class=XYZ state=open price=50.7");
        Requote();
        Requote();
        Assert.Equal(new Quote(Call, 4.40m, 20, 4.80m, 20), _quoter.QuoteIn(Call));
        Assert.Equal(new Quote(Put, 3.80m, 20, 4.20m, 20), _quoter.QuoteIn(Put));
        Assert.Empty(Requote(after: 3));

        _exchange.Send("unquote by=MM class=XYZ");
        Assert.Equal([new Quote(Call, 4.50m, 20, 4.80m, 20), new Quote(Put, 3.80m, 20, 4.10m, 20)], Requote());
        Assert.Null(_exchange.Market.FindSeries(Call)!.LastTrade);
    }

    [Fact]
    public void A_quote_that_cannot_wait_within_the_legal_width_has_no_offer()
    {
        Open(Plain, "price-time");
        _exchange.Send($"quote by=MM series={Call} bid=4.10 bid-size=1 ask=4.40 ask-size=1");
        _exchange.Send($"quote by=MM series={Put} bid=4.10 bid-size=1 ask=4.40 ask-size=1\nunderlying class=XYZ state=open price=51");
        Assert.Equal([new Quote(Call, 4.30m, 20, 0m, 0), new Quote(Put, 3.60m, 20, 0m, 0)], Requote());

        _exchange.Send("unquote by=MM class=XYZ");
        Assert.Equal([new Quote(Call, 4.60m, 20, 4.90m, 20), new Quote(Put, 3.60m, 20, 3.90m, 20)], Requote());
    }

    [Fact]
    public void With_post_only_off_a_quote_takes_what_it_reaches_and_is_refilled()
    {
        Open(Plain + "default post-only=no refill=2s", "pro-rata");
        _exchange.Send($"quote by=MM series={Call} bid=4.10 bid-size=5 ask=4.40 ask-size=5\nunderlying class=XYZ state=open price=51");
        Requote();
        Assert.Equal((4.40m, 5), _exchange.Market.FindSeries(Call)!.LastTrade is { } it ? (it.Price.Dollars, it.Qty.Contracts) : default);
        Assert.Equal(new Abbo(Call, 4.60m, 15, 4.90m, 20), AbboOf(Call));
        Assert.Empty(Requote(after: 1.9));

        Assert.Single(Requote(after: 0.1));
        Assert.Equal(20, AbboOf(Call).BidSize);
    }

    [Fact]
    public void Two_quoters_that_disagree_come_to_rest_without_trading()
    {
        var other = new Quoter("MM", _exchange.Market, new Pricer(_exchange.Market, null), SettingsReader.Parse(Plain, "settings"));
        _exchange.Received += other.Apply;
        Open(Plain, "price-time");
        other.Settings = SettingsReader.Parse(Plain + "default volatility=40%", "settings");
        for (var round = 0; round < 10; round++)
        {
            _exchange.Send(commands => other.Requote(_exchange.Now, commands));
            Requote(after: 0.3);
        }

        Assert.All(_exchange.Market.Series, series => Assert.Null(series.LastTrade));
        Assert.Equal((3, 3), (_quoter.QuotesSent, other.QuotesSent));
    }

    [Fact]
    public void A_size_under_ten_is_quoted_only_where_the_matching_allows_it()
    {
        Start(Plain + "default size=1");
        Assert.Empty(Requote());
        Assert.Equal(["settings:2: size '1' is under the 10 that XYZ needs with matching=ante"], _warnings);

        _exchange.Send("class id=XYZ matching=pro-rata");
        Assert.Contains(new Quote(Call, 4.10m, 1, 4.40m, 1), Requote());
    }

    private void Start(string settings, OptionChain? chain = null, string spot = "price=50")
    {
        _quoter = new Quoter("SPEC", _exchange.Market, new Pricer(_exchange.Market, chain), SettingsReader.Parse(settings, "settings"));
        _quoter.Warning += cause => _warnings.Add(cause);
        _exchange.Received += _quoter.Apply;
        _exchange.Send($"""
            class id=XYZ close=off
            series id={Call}
            series id={Put}
            series id={FarCall}
            member id=SPEC role=specialist
            member id=MM role=trader
            member id=BRK role=broker
            assign member=SPEC class=XYZ
            assign member=MM class=XYZ
            start-day date=2027-01-04
            underlying class=XYZ state=open {spot}
            """);
    }

    private void Open(string settings, string matching = "ante")
    {
        Start(settings);
        _exchange.Send($"class id=XYZ matching={matching}");
        Requote();
        _exchange.Send("rotate class=XYZ");
    }

    private Abbo AbboOf(Symbol series) => _exchange.Market.FindSeries(series)!.Abbo;

    private List<Quote> Requote(double after = 0)
    {
        var (commands, quotes) = (new CommandBuffer(), new List<Quote>());
        _exchange.Wait(TimeSpan.FromSeconds(after));
        _quoter.Requote(_exchange.Now, commands);
        foreach (var command in commands)
            quotes.AddRange(command.Kind == CommandKind.MassQuote ? command.List<Quote>() : []);
        _exchange.Send(commands);
        Assert.Empty(_exchange.Rejections);
        return quotes;
    }
}
