using System.Text;
using Ante.Chains;

namespace Ante.Quoting.Tests.Chains;

/// <summary>What keys and enclosing objects say of a quote, and what they must not.</summary>
public sealed class JsonShapeTests
{
    private const string Call = "XYZ270115C00050000";

    [Theory]
    [InlineData("""{"2027-01-04": [{"symbol": "@", "bid": 1, "ask": 2}], "2027-01-05": [{"symbol": "@", "bid": 3, "ask": 4}]}""")]
    [InlineData("""{"@": {"2027-01-04": {"bid": 1, "ask": 2}, "2027-01-05": {"bid": 3, "ask": 4}}}""")]
    [InlineData("""[{"date": "2027-01-04", "@": {"bid": 1, "ask": 2}}, {"date": "2027-01-05", "@": {"bid": 3, "ask": 4}}]""")]
    [InlineData("""{"symbol": "@", "date": ["2027-01-04", "2027-01-05"], "bid": [1, 3], "ask": [2, 4]}""")]
    [InlineData("""{"2027-01-15": {"2027-01-04": {"50C": {"bid": 1, "ask": 2}}, "2027-01-05": {"50C": {"bid": 3, "ask": 4}}}}""")]
    [InlineData("""{"20270104": {"20270115": {"C50": {"bid": 1, "ask": 2}}}, "20270105": {"20270115": {"C50": {"bid": 3, "ask": 4}}}}""")]
    public void A_date_above_a_quote_that_is_not_its_expiry_is_its_day(string history)
    {
        var text = history.Replace("@", Call, StringComparison.Ordinal);

        Assert.Equal([$"{Call} 3 4"], Chain.Read(text).Markets());
        Assert.Equal(new DateOnly(2027, 1, 5), Chain.Read(text).Day);
        Assert.Equal([$"{Call} 1 2"], Chain.Read(text, new ChainOptions { Date = new(2027, 1, 4) }).Markets());
    }

    [Fact]
    public void Each_underlying_and_expiry_keeps_its_own_quotes_whatever_the_order_of_the_keys()
    {
        var chain = Chain.Read("""
            [{"chains": [{"calls": [{"strike": 50, "bid": 1, "ask": 2}], "expiration": "2027-01-15"},
                         {"puts": [{"strike": 50, "bid": 3, "ask": 4}], "expiration": "2027-02-19"}], "symbol": "ABC", "spot": 51},
             {"chains": [{"calls": [{"strike": 50, "bid": 5, "ask": 6}], "date": "2027-01-15"}], "symbol": "QRS", "spot": 55}]
            """);

        Assert.Equal(["ABC270115C00050000 1 2", "ABC270219P00050000 3 4", "QRS270115C00050000 5 6"], chain.Markets());
        Assert.Equal([51m, 55m], chain.Classes.Select(listed => listed.Spot?.Dollars));
    }

    [Theory]
    [InlineData("""{"2027-01-15|50|C": {"bid": 1, "ask": 2}}""")]
    [InlineData("""{"('2027-01-15', 'call', 50.0)": {"bid": 1, "ask": 2}}""")]
    [InlineData("""[["2027-01-15", [["calls", [[50, {"bid": 1, "ask": 2}]]]]]]""")]
    [InlineData("""[{"key": "2027-01-15", "value": [{"name": "Calls", "rows": [{"strike": 50, "bid": 1, "ask": 2}]}]}]""")]
    [InlineData("""[{"expiry": [2027, 1, 15], "type": "OPTION_TYPE_CALL", "strike": 50, "bid": 1, "ask": 2}]""")]
    [InlineData("""[{"symbol": "@", "extended": {"bid": 3, "ask": 4}, "theo": {"bid": 5, "ask": 6}, "quote": {"bid": 1, "ask": 2}}]""")]
    public void A_series_and_its_market_are_found_however_a_program_saved_them(string json) =>
        Assert.Equal([$"{Call} 1 2"], Chain.Read(json.Replace("@", Call, StringComparison.Ordinal)).Markets());

    [Fact]
    public void What_is_taken_from_a_key_is_said()
    {
        var chain = Chain.Read("""{"ABC": {"2027-01-15": {"calls": {"47.5": {"bid": 1, "ask": 2}}}}}""");

        Assert.Equal(["ABC270115C00047500 1 2"], chain.Markets());
        Assert.Equal(["strikes", "tickers", "expiries"], chain.Notes.Take(3).Select(note => note.Split(' ')[^1]));
    }

    [Theory]
    [InlineData("abc", "def", 1)]
    [InlineData("ABC", "DEF", 0)]
    public void Keys_that_may_be_tickers_are_not_merged_in_silence(string first, string second, int warnings)
    {
        const string Quotes = """[{"expiry": "2027-01-15", "type": "call", "strike": @, "bid": 1, "ask": 2}]""";
        var chain = Chain.Read($$"""{"{{first}}": {{Quotes.Replace('@', '5')}}, "{{second}}": {{Quotes.Replace('@', '7')}}}""");

        Assert.Equal(warnings, chain.Notes.Count(note => note.EndsWith("only in capitals", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_series_whose_prices_are_missing_is_listed_and_lends_its_symbol_to_no_other()
    {
        var chain = Chain.Read("""
            {"mostActive": [{"symbol": "XYZ270115C00070000"}, {"symbol": "XYZ270115C00075000"}], "expiry": "2027-01-15", "rows": [
              {"strike": 50, "call": {"symbol": "XYZ270115C00050000", "last": 1}, "put": {"bid": 1, "ask": 2}},
              {"strike": 55, "call": {"ask": 0.05}, "put": {"bid": {}, "ask": {"raw": 7}}}]}
            """);

        Assert.Equal([$"{Call} 0 0", "XYZ270115P00050000 1 2", "XYZ270115C00055000 0 0.05", "XYZ270115P00055000 0 7"], chain.Markets());
        Assert.Contains("left out 2 rows with neither a bid nor an offer (record 1, strike 70; record 2, strike 75)", chain.Notes);
    }

    [Fact]
    public void An_expiry_that_reads_in_two_ways_is_settled_by_the_one_around_it() => Assert.Equal(
        ["XYZ270302C00050000 1 2"],
        Chain.Read("""[{"expiryDates": "02-Mar-2027", "CE": {"expiryDate": "02-03-2027", "strike": 50, "bid": 1, "ask": 2}}]""").Markets());

    [Theory]
    [InlineData("46391")]
    [InlineData("261231")]
    [InlineData("1038263521")]
    public void A_rows_number_or_an_id_is_no_date(string key) => Assert.Equal(
        new DateOnly(2027, 1, 15), Chain.Read($$$"""{"{{{key}}}": {"symbol": "{{{Call}}}", "bid": 1, "ask": 2}}""").Day);

    [Fact]
    public void The_symbol_of_an_exchange_is_no_ticker() => Assert.Equal(
        "XYZ", Chain.Read($$"""[{"code": "{{Call}}", "venue": {"symbol": "CBOE"}, "bid": 1, "ask": 2}]""").Classes[0].Name);

    [Theory]
    [InlineData("""{"expiry": "2027-01-15", "calls": {"0": {"bid": 1, "ask": 2}, "1": {"bid": 1, "ask": 2}}}""", "no strike or")]
    [InlineData("""{"quotes": [{"id": 7, "bid": 1, "ask": 2}]}""", "no strike or option symbol beside or above them, as in: id: 7, bid: 1")]
    [InlineData("""[{"symbol": "@", "bid": {"x": 1, "z": 2}, "ask": 3}]""", "whose bid is not a price from 0 to 100000 (record 1, '{")]
    [InlineData("""[{"symbol": "@", "bid": {"2.05": 20}, "ask": {"2.20": 30}}]""", "whose bid is not a price")]
    [InlineData("""[{"symbol": "@", "bid": {"value": 205, "scale": 2}, "ask": {"value": 220, "scale": 2}}]""", "whose bid is not a price")]
    [InlineData("""[{"symbol": "@", "bid": Infinity, "ask": 2}]""", "whose bid is not a price")]
    [InlineData("""{"symbol": ["@", "@"], "bid": [1, 1, 1], "ask": [2, 2, 2]}""", "'bid' has 3 values but 'symbol' has 2")]
    [InlineData("""[["symbol", "bid", "ask"], ["@", 1, 2], ["@", 1]]""", null)]
    [InlineData("""[{"type": "C", "strike": 50, "bid": 1, "ask": 2}]""", "--expiry")]
    [InlineData("""{"made": "2027-01-15", "news": [{"date": "2027-01-15"}], "calls": [{"strike": 50, "bid": 1, "ask": 2}]}""", "--expiry")]
    [InlineData("""[{"symbol": "@", "bid": 1, "ask": 2}, {"sym""", "chain.csv:1: this is not valid JSON: it ends too early")]
    [InlineData("""[{"bid": 1 "ask": 2}]""", "chain.csv:1: this is not valid JSON: see column 12")]
    public void What_cannot_be_read_is_refused_or_reported_with_its_cause(string json, string? refusal)
    {
        var text = json.Replace("@", Call, StringComparison.Ordinal);
        if (refusal is null)
            Assert.StartsWith("left out 1 row with more or fewer values than there are columns (record 2,", Chain.Read(text).Notes[0]);
        else
            Assert.Contains(refusal, Chain.Refusal(text));
    }

    [Fact]
    public void Nesting_may_go_to_the_stated_depth()
    {
        Assert.Equal([$"{Call} 1 2"], Chain.Read(Nested(63)).Markets());
        Assert.EndsWith("it is nested more than 64 deep", Chain.Refusal(Nested(64)));

        static string Nested(int depth) =>
            depth == 0 ? $$"""{"symbol": "{{Call}}", "bid": 1, "ask": 2}""" : $$"""{"a": {{Nested(depth - 1)}}}""";
    }

    [Theory]
    [InlineData(8)]
    [InlineData(1500)]
    public void A_large_map_is_read_whole(int count)
    {
        var text = new StringBuilder("""{"expiry": "2027-01-15", "root": "XYZ" """);
        for (var strike = 1; strike <= count; strike++)
            text.Append($$""", "id{{strike}}": {"type": "C", "strike": {{strike}}{{(strike == 7 ? "" : ", \"bid\": 1, \"ask\": 2")}}}""");

        var chain = Chain.Read($"{text}}}");

        Assert.Equal(
            Enumerable.Range(1, count).Select(strike => $"XYZ270115C{strike * 1000:D8} {(strike == 7 ? "0 0" : "1 2")}"), chain.Markets());
    }
}
