using System.Text.RegularExpressions;

namespace Ante.Quoting.Tests.Chains;

/// <summary>The same invented call and put, in the JSON of each source. Sizes are 20 x 30 and 40 x 50 where the source has any.</summary>
public sealed class JsonSourceTests
{
    private static readonly Dictionary<string, string> WithSizes = new()
    {
        ["Tradier"] = """
            {"options": {"option": [
              {"symbol": "XYZ270115C00050000", "type": "option", "bid": 2.05, "ask": 2.2, "bidsize": 20, "asksize": 30, "bidexch": "P",
               "underlying": "XYZ", "greeks": {"bid_iv": 0.3, "ask_iv": 0.31, "updated_at": "2026-12-31 20:00:00"}},
              {"symbol": "XYZ270115P00050000", "type": "option", "bid": 0.85, "ask": 0.95, "bidsize": 40, "asksize": 50, "bidexch": "C",
               "underlying": "XYZ", "greeks": null}]}}
            """,
        ["Polygon"] = """
            {"status": "OK", "results": [
              {"day": {"close": 2.1}, "details": {"contract_type": "call", "ticker": "O:XYZ270115C00050000", "strike_price": 50},
               "last_quote": {"ask": 2.2, "ask_size": 30, "bid": 2.05, "bid_size": 20, "last_updated": 1799093400000000000},
               "last_trade": {"price": 2.1, "size": 3, "conditions": [209, 219]}, "underlying_asset": {"price": 51.2, "ticker": "XYZ"}},
              {"last_quote": {"ask": 0.95, "ask_size": 50, "bid": 0.85, "bid_size": 40},
               "details": {"contract_type": "put", "expiration_date": "2027-01-15", "strike_price": 50},
               "underlying_asset": {"price": 51.2, "ticker": "XYZ"}}]}
            """,
        ["Alpaca"] = """
            {"next_page_token": null, "snapshots": {
              "XYZ270115C00050000": {"dailyBar": {"c": 2.1, "t": "2027-01-04T05:00:00Z"}, "latestTrade": {"c": "I", "p": 2.1, "s": 1},
                "latestQuote": {"ap": 2.2, "as": 30, "ax": "P", "bp": 2.05, "bs": 20, "bx": "P", "c": "A", "t": "2027-01-04T20:10:00.5Z"}},
              "XYZ270115P00050000": {"latestQuote": {"ap": 0.95, "as": 50, "bp": 0.85, "bs": 40, "c": "C", "t": "2027-01-04T20:10:00Z"}}}}
            """,
        ["Schwab, without symbols"] = """
            {"symbol": "XYZ", "daysToExpiration": 0, "underlying": {"symbol": "XYZ", "bid": 51.19, "ask": 51.21, "bidSize": 7,
             "last": 51.2},
             "callExpDateMap": {"2027-01-15:11": {"50.0": [{"bid": 2.05, "ask": 2.2, "bidAskSize": "20X30",
               "optionDeliverablesList": [{"symbol": "XYZ", "assetType": "STOCK"}]}]}},
             "putExpDateMap": {"2027-01-15:11": {"50.0": [{"bid": 0.85, "ask": 0.95, "bidSize": 40, "askSize": 50}]}}}
            """,
        ["NSE"] = """
            {"records": {"expiryDates": ["15-Jan-2027", "22-Jan-2027"], "timestamp": "04-Jan-2027 15:30:00", "data": [
              {"strikePrice": 50, "expiryDates": "15-Jan-2027",
               "CE": {"underlying": "XYZ", "buyPrice1": 2.05, "buyQuantity1": 20, "sellPrice1": 2.2, "sellQuantity1": 30},
               "PE": {"underlying": "XYZ", "buyPrice1": 0.85, "buyQuantity1": 40, "sellPrice1": 0.95, "sellQuantity1": 50}}]}}
            """,
        ["Upstox"] = """
            {"data": [{"expiry": "2027-01-15", "strike_price": 50, "underlying_symbol": "XYZ", "underlying_spot_price": 51.2,
              "call_options": {"market_data": {"bid_price": 2.05, "bid_qty": 20, "ask_price": 2.2, "ask_qty": 30},
               "option_greeks": {"iv": 3}},
              "put_options": {"market_data": {"bid_price": 0.85, "bid_qty": 40, "ask_price": 0.95, "ask_qty": 50}}}]}
            """,
        ["Dhan, saved with its request"] = """
            {"request": {"symbol": "XYZ", "expiry": "2027-01-15"}, "data": {"oc": {"50.000000": {
              "ce": {"top_bid_price": 2.05, "top_bid_quantity": 20, "top_ask_price": 2.2, "top_ask_quantity": 30},
              "pe": {"top_bid_price": 0.85, "top_bid_quantity": 40, "top_ask_price": 0.95, "top_ask_quantity": 50}}}}}
            """,
        ["E*TRADE"] = """
            {"OptionChainResponse": {"SelectedED": {"month": 1, "year": 2027, "day": 15}, "OptionPair": [
              {"Call": {"osiKey": "XYZ---270115C00050000", "bid": 2.05, "ask": 2.2, "bidSize": 20, "askSize": 30},
               "Put": {"displaySymbol": "XYZ Jan 15 '27 $50 Put", "bid": 0.85, "ask": 0.95, "bidSize": 40, "askSize": 50}}]}}
            """,
        ["Webull"] = """
            {"disSymbol": "XYZ", "bidList": [{"price": "51.19", "volume": "7"}], "askList": [{"price": "51.21", "volume": "7"}],
             "expireDateList": [{"from": {"date": "2027-01-15", "days": 11}, "data": [
              {"unSymbol": "XYZ", "direction": "call", "strikePrice": "50",
               "bidList": [{"price": "2.00", "volume": "99"}, {"price": "2.05", "volume": "20"}], "askList": [{"price": "2.20",
                "volume": "30"}]},
              {"unSymbol": "XYZ", "direction": "put", "strikePrice": "50", "bidList": [{"price": "0.85", "volume": "40"}],
               "askList": [{"price": "0.95", "volume": "50"}, {"price": "1.00", "volume": "99"}, {"price": "0", "volume": "0"}]}]}]}
            """,
        ["TradeStation"] = """
            {"Bid": "2.05", "Ask": "2.2", "BidSize": 20, "AskSize": 30, "Strikes": ["50"], "Legs": [{"Symbol": "XYZ 270115C50"}]}
            {"Heartbeat": 1}
            {"Bid": "0.85", "Ask": "0.95", "BidSize": 40, "AskSize": 50, "Strikes": ["50"], "Legs": [{"Symbol": "XYZ 270115P50"}]}
            """,
        ["Interactive Brokers, from Python"] = """
            [{'contract': {'symbol': 'XYZ', 'lastTradeDateOrContractMonth': '20270115', 'strike': 50.0, 'right': 'C', 'comboLegs': []},
              'bid': 2.05, 'bidSize': 20.0, 'ask': 2.2, 'askSize': 30.0, 'last': nan, 'halted': False, 'bidGreeks': None,
               'note': 'a "b\'s"'},
             {'contract': {'symbol': 'XYZ', 'lastTradeDateOrContractMonth': '20270115', 'strike': 50.0, 'right': 'P'},
              'bid': 0.85, 'bidSize': 40.0, 'ask': 0.95, 'askSize': 50.0, 'modelGreeks': {'undPrice': 51.2}, 'live': True}]
            """,
        ["Market Data"] = """
            {"s": "ok", "optionSymbol": ["XYZ270115C00050000", "XYZ270115P00050000"], "side": ["call", "put"], "bid": [2.05, 0.85],
             "bidSize": [20, 40], "ask": [2.2, 0.95], "askSize": [30, 50], "iv": [0.3, null]}
            """,
        ["ThetaData"] = """
            {"header": {"format": ["ms_of_day", "bid_size", "bid", "ask_size", "ask", "date"]}, "response": [
              {"ticks": [[54600000, 20, 2.05, 30, 2.2, 20270104]], "contract": {"root": "XYZ", "expiration": 20270115,
               "strike": 50000, "right": "C"}},
              {"ticks": [[34200000, 10, 0.5, 10, 1.5, 20270104], [54600000, 40, 0.85, 50, 0.95, 20270104]],
               "contract": {"root": "XYZ", "expiration": 20270115, "strike": 50000, "right": "P"}}]}
            """,
        ["Databento"] = """
            {"hd": {"ts_event": "2027-01-04T20:10:00Z"}, "symbol": "XYZ   270115C00050000",
             "levels": [{"bid_px": "2.050000000", "ask_px": "2.200000000", "bid_sz": 20, "ask_sz": 30}]}
            {"hd": {"ts_event": "2027-01-04T20:10:00Z"}, "symbol": "XYZ   270115P00050000",
             "levels": [{"bid_px": "0.850000000", "ask_px": "0.950000000", "bid_sz": 40, "ask_sz": 50}]}
            """,
        ["Deribit's books"] = """
            [{"result": {"instrument_name": "XYZ_USDC-15JAN27-50-C", "bids": [[2.05, 20], [2, 99]], "asks": [[2.2, 30], [2.3, 99]]}},
             {"result": {"instrument_name": "XYZ_USDC-15JAN27-50-P", "best_bid_price": 0.85, "best_bid_amount": 40, "best_ask_price": 0.95,
               "best_ask_amount": 50, "bids": [[0.85, 40]], "asks": [[0.95, 50]], "stats": {"volume": 5}}}]
            """,
        ["Bybit and OKX"] = """
            {"result": {"list": [{"symbol": "XYZ-15JAN27-50-C-USDT", "bid1Price": "2.05", "bid1Size": "20", "ask1Price": "2.2",
             "ask1Size": "30"},
              {"instId": "XYZ-USD-270115-50-P", "bidPx": "0.85", "bidSz": "40", "askPx": "0.95", "askSz": "50"}]}}
            """,
        ["prices with their sizes, beside volatilities"] = """
            {"XYZ": {"2027-01-15": {"50": {
              "call": {"bid": {"price": 2.05, "size": 20}, "ask": {"amount": 30, "price": {"$numberDecimal": "2.2"}}},
              "put": {"iv": {"bid": 0.3, "ask": 0.31}, "price": {"bid": 0.85, "ask": 0.95}, "size": {"bid": 40, "ask": 50},
                "previous": {"bid": 1, "ask": 2}}}}}}
            """,
        ["pandas' flattened keys, as CSV"] = """
            strikePrice,expiryDate,CE.underlying,CE.bidQty,CE.bid,CE.askQty,CE.ask,PE.underlying,PE.bidQty,PE.bidprice,PE.askQty,PE.ask
            50,15-Jan-2027,XYZ,20,2.05,30,2.2,XYZ,40,0.85,50,0.95
            """,
        ["pandas' objects in cells, as CSV"] = """
            ,details,last_quote
            0,"{'ticker': 'O:XYZ270115C00050000', 'x': None}","{'ask': 2.2, 'ask_size': 30, 'bid': 2.05, 'bid_size': 20}"
            1,"{'ticker': 'O:XYZ270115P00050000', 'x': None}","{'ask': 0.95, 'ask_size': 50, 'bid': 0.85, 'bid_size': 40}"
            """,
    };

    private static readonly Dictionary<string, string> WithoutSizes = new()
    {
        ["Yahoo"] = """
            {"optionChain": {"result": [{"underlyingSymbol": "XYZ", "strikes": [45, 50],
              "quote": {"symbol": "XYZ", "bid": 51.19, "ask": 51.21, "bidSize": 7, "askSize": 7, "regularMarketPrice": 51.2},
              "options": [{"expirationDate": 1799971200,
                "calls": [{"strike": {"raw": 50, "fmt": "50.00"}, "bid": {"fmt": "2", "raw": 2.05}, "ask": {"raw": 2.2, "fmt": "2"}}],
                "puts": [{"contractSymbol": "XYZ270115P00050000", "bid": 0.85, "ask": 0.95}]}]}]}}
            """,
        ["Yahoo's wrapped values, flattened as CSV"] = """
            contractSymbol,bid.fmt,bid.raw,ask.fmt,ask.raw
            XYZ270115C00050000,2,2.05,2,2.2
            XYZ270115P00050000,1,0.85,1,0.95
            """,
        ["Yahoo's wrapped values, in cells of CSV"] = """
            contractSymbol,bid,ask
            XYZ270115C00050000,"{'raw': 2.05, 'fmt': '2'}","{'raw': 2.2, 'fmt': '2'}"
            XYZ270115P00050000,"{'raw': 0.85, 'fmt': '1'}","{'raw': 0.95, 'fmt': '1'}"
            """,
        ["Nasdaq"] = """
            {"data": {"symbol": "XYZ", "lastTrade": "LAST TRADE: $51.20 (AS OF JAN 4, 2027)", "table": {
              "headers": {"expiryDate": "Exp. Date", "c_Bid": "Bid", "c_Ask": "Ask", "strike": "Strike", "p_Bid": "Bid", "p_Ask": "Ask"},
              "rows": [{"expirygroup": "January 15, 2027", "expiryDate": null, "c_Bid": null, "c_Ask": null, "strike": null},
                {"expirygroup": "", "expiryDate": "Jan 15", "c_Bid": "2.05", "c_Ask": "2.20", "strike": "50.00", "p_Bid": "0.85",
                 "p_Ask": "0.95"}]}}}
            """,
        ["Barchart"] = """
            {"data": {
              "Call": [{"symbol": "XYZ|20270115|50.00C", "bidPrice": "2.05", "askPrice": "2.20", "raw": {"strikePrice": 50,
               "bidPrice": 2.05}}],
              "Put": [{"symbol": "XYZ|20270115|50.00P", "bidPrice": "0.85", "askPrice": "0.95", "raw": {"strikePrice": 50,
               "bidPrice": 0.85}}]}}
            """,
        ["TradingView"] = """
            {"fields": ["ask", "bid", "iv"], "symbols": [{"s": "OPRA:XYZ270115C50.0", "f": [2.2, 2.05, 0.3]},
              {"s": "OPRA:XYZ270115P50.0", "f": [0.95, 0.85, null]}]}
            """,
        ["Nasdaq Data Link"] = """
            {"datatable": {"data": [["XYZ270115C00050000", 2.05, 2.2], ["XYZ270115P00050000", 0.85, 0.95]],
              "columns": [{"name": "symbol", "type": "text"}, {"name": "bid", "type": "double"}, {"name": "ask", "type": "double"}]}}
            """,
        ["pandas by columns"] = """
            {"ticker": "XYZ", "expiry": "2027-01-15", "calls": {"strike": {"3": 50}, "bid": {"3": 2.05}, "ask": {"3": 2.2},
             "volume": {"3": NaN}},
             "puts": {"strike": {"0": 50}, "bid": {"0": 0.85}, "ask": {"0": 0.95}, "change": {"0": -Infinity}}}
            """,
        ["pandas by columns, indexed by symbol and in no order"] = """
            {"bid": {"XYZ270115C00050000": 2.05, "XYZ270115P00050000": 0.85}, "ask": {"XYZ270115P00050000": 0.95,
             "XYZ270115C00050000": 2.2}}
            """,
        ["pandas by index"] = """
            {"0": {"symbol": "XYZ270115C00050000", "bid": 2.05, "ask": 2.2}, "1": {"symbol": "XYZ270115P00050000", "bid": 0.85,
             "ask": 0.95}}
            """,
        ["pandas split"] = """
            {"columns": ["bid", "ask"], "index": ["XYZ270115C00050000", "XYZ270115P00050000"], "data": [[2.05, 2.2], [0.85, 0.95]]}
            """,
        ["pandas, saved as strings"] = """
            {"symbol": "XYZ", "20270115": {"calls": "[{\"strike\": 50, \"bid\": 2.05, \"ask\": 2.2}]",
              "puts": "{\"strike\":{\"0\":50},\"bid\":{\"0\":0.85},\"ask\":{\"0\":0.95}}"}}
            """,
        ["a spreadsheet's rows"] = """
            [["Ticker", "Expiry", "Bid", "Ask", "Strike", "Bid", "Ask"], ["XYZ", "1/15/2027", 2.05, 2.2, 50, 0.85, 0.95]]
            """,
        ["strikes in a list of their own"] = """
            {"ticker": "XYZ", "expiration": {"year": 2027, "month": 1, "day": 15}, "strikes": [50],
             "calls": {"bid": [2.05], "ask": [2.2]}, "puts": {"bid": [0.85], "ask": [0.95]}}
            """,
        ["types inside the prices, in a script"] = """
            // Saved from a page.
            var chain = [{"root": "XYZ", "expiry": {"$date": "2027-01-15T00:00:00Z"}, "strike": 50, /* per share */
              "bid": {"call": 2.05, "put": 0.85}, "ask": {"call": 2.2, "put": 0.95}}];
            """,
        ["a flag for the type, in a callback"] = """
            show({"edges": [{"node": {"root": "XYZ", "expiry": "2027-01-15", "strike": 50, "isCall": true, "bid": 2.05, "ask": 2.2}},
              {"node": {"root": "XYZ", "expiry": "2027-01-15", "strike": 50, "isCall": false, "bid": 0.85, "ask": 0.95}}]});
            """,
    };

    public static TheoryData<string> Sources => [.. WithSizes.Keys, .. WithoutSizes.Keys];

    [Theory]
    [MemberData(nameof(Sources))]
    public void Every_source_gives_the_same_chain(string source)
    {
        var chain = Chain.Read(WithSizes.GetValueOrDefault(source) ?? WithoutSizes[source]);

        Assert.Equal(
            WithSizes.ContainsKey(source)
                ? ["XYZ270115C00050000 20 2.05 2.2 30", "XYZ270115P00050000 40 0.85 0.95 50"]
                : ["XYZ270115C00050000 10 2.05 2.2 10", "XYZ270115P00050000 10 0.85 0.95 10"],
            chain.Quotes());
        Assert.DoesNotContain(chain.Notes, note => note.Contains("does not name", StringComparison.Ordinal)
            || (note.StartsWith("left out", StringComparison.Ordinal) && source != "ThetaData"));
    }

    [Theory]
    [InlineData("Polygon")]
    [InlineData("Alpaca")]
    [InlineData("NSE")]
    [InlineData("ThetaData")]
    [InlineData("Databento")]
    [InlineData("Nasdaq")]
    public void The_day_is_found_at_any_depth(string source) =>
        Assert.Equal(new DateOnly(2027, 1, 4), Chain.Read(WithSizes.GetValueOrDefault(source) ?? WithoutSizes[source]).Day);

    [Theory]
    [InlineData("Polygon")]
    [InlineData("Schwab, without symbols")]
    [InlineData("Upstox")]
    [InlineData("Yahoo")]
    public void The_underlyings_price_is_found_at_any_depth(string source) =>
        Assert.Equal(51.2m, Chain.Read(WithSizes.GetValueOrDefault(source) ?? WithoutSizes[source]).Classes[0].Spot?.Dollars);

    [Fact]
    public void Any_damage_to_JSON_gives_a_chain_or_a_message()
    {
        var random = new Random(7);
        string[] pieces =
            ["\"", "'", "\\", "\\ud800", "{", "}", "[", "]", ",", ":", "[]", "{}", "null", "NaN", "//", "/*", "1e999", "é", "0"];
        var chains = 0;
        foreach (var whole in WithSizes.Values.Concat(WithoutSizes.Values))
        {
            var values = Regex.Matches(whole, """(?<=[:,\[] ?)("[^"]*"|[0-9.]+)""");
            for (var round = 0; round < 30; round++)
            {
                var value = values[random.Next(values.Count)];
                var (at, length) = round % 2 == 0 ? (value.Index, value.Length) : (random.Next(whole.Length - 2), random.Next(3));
                var text = whole.Remove(at, length).Insert(at, pieces[random.Next(pieces.Length)]);

                var failure = Record.Exception(() => Chain.Read(text));
                Assert.True(failure is null || (failure is FormatException
                    && failure.Message.StartsWith("chain.csv:", StringComparison.Ordinal)), $"{text}\n{failure}");
                chains += failure is null ? 1 : 0;
            }
        }

        Assert.InRange(chains, 200, 900);
    }
}
