using Ante.Chains;

namespace Ante.Quoting.Tests.Chains;

/// <summary>Tables that are easy to take for something else. Each is read right, or its doubt is said.</summary>
public sealed class MisreadingTests
{
    private const string Bare = "strike,bid,ask\n50,2.05,2.2";

    [Theory]
    [InlineData("symbol,BS,AS,bid,ask\n@,20,30,1,2", "20 1 2 30")]
    [InlineData("symbol,BS,bid,ask\n@,51.5,1,2", "10 1 2 10")]
    [InlineData("symbol,Bid,Size,Ask,Size\n@,1,20,2,30", "20 1 2 30")]
    [InlineData("symbol,Qty,Bid,Ask,Qty\n@,20,1,2,30", "20 1 2 30")]
    [InlineData("symbol,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00\n@,1,2,20,30", "20 1 2 30")]
    [InlineData("symbol,bid,ask,bid volume,ask volume\n@,1,2,1.2K,30", "1200 1 2 30")]
    [InlineData("symbol,bid,bidPrice,ask,askPrice\n@,1,1,2,2", "10 1 2 10")]
    [InlineData("expiry,type,strike,bid,bidPrice,ask,askPrice\n2027-01-15,C,50,1,1,2,2", "10 1 2 10")]
    [InlineData("symbol,Bid (size),Bid ($),Ask ($),Ask (size)\n@,20,1,2,30", "20 1 2 30")]
    [InlineData("symbol,Bid (IV),Ask (IV),Bid,Ask\n@,31,32,1,2", "10 1 2 10")]
    [InlineData("expiry,type,% Strike,Strike,Bid %,Ask (%),Bid,Ask\n2027-01-15,C,98,50,31,32,1,2", "10 1 2 10")]
    public void Sizes_and_prices_are_found_under_their_rarer_names(string table, string quote) =>
        Assert.Equal([$"XYZ270115C00050000 {quote}"], Chain.Read(table.Replace("@", "XYZ270115C00050000")).Quotes());

    [Theory]
    [InlineData("XYZ2715A45", "XYZ270115C00045000")]
    [InlineData("F2715X7.5-E", "F271215P00007500")]
    [InlineData("AMD12715M45", "AMD1270115P00045000")]
    [InlineData("\"$SPX|20270115|4500.00C\"", "SPX270115C04500000")]
    [InlineData("\"$SPX|20270115|4500.00WP\"", "SPXW270115P04500000")]
    [InlineData("\"$VIX|20270113|20.00WC\"", "VIXW270113C00020000")]
    [InlineData("\"XYZ|20270115|45.00WC\"", "XYZ270115C00045000")]
    [InlineData("US.F270115C10000", "F270115C00010000")]
    [InlineData("XYZ US 01/15/27 C45 Equity", "XYZ270115C00045000")]
    [InlineData("XYZ15Jan27P45.50", "XYZ270115P00045500")]
    public void A_symbol_is_read_in_its_sources_form(string symbol, string series) =>
        Assert.Equal([$"{series} 1 2"], Chain.Read($"symbol,bid,ask\n{symbol},1,2").Markets());

    [Theory]
    [InlineData("code,expiry,type,strike,bid,ask\nAB1210F45,2027-01-15,C,50,1,2")]
    [InlineData("key,expiry,type,strike,bid,ask\nAB1210F50,2027-01-15,C,50,1,2")]
    [InlineData("expiry,strike,bid,bid exchange,ask,right or left\n2027-01-15,50,1,P,2,C")]
    public void A_code_is_not_taken_for_a_symbol_or_a_type(string table) =>
        Assert.Equal(["XYZ270115C00050000 1 2"], Chain.Read(table).Markets());

    [Theory]
    [InlineData("option-chain-ED-ABC-15-Jan-2027_CE.csv", 15)]
    [InlineData("ABC_calls_2027-01-15.csv", 15)]
    [InlineData("abcCalls.csv", 0)]
    [InlineData("ABC_270115_calls.csv", 15)]
    [InlineData("ABC calls Jan_15_2027 (1).csv", 15)]
    [InlineData("abc-calls-1799971200.csv", 15)]
    [InlineData("abc_calls_2027-01-15_2027-01-04.csv", 4)]
    [InlineData("abc_calls_20270104_153000_20270115.csv", 4)]
    [InlineData("abc-calls-expiration-01-15-2027-as-of-01-04-2027.csv", 4)]
    [InlineData("abc_calls_20270104_153000.csv", 0)]
    [InlineData("abc_calls_2027-01-03.csv", 0)]
    [InlineData("abc_calls_02-03-2027.csv", 0)]
    public void The_files_name_gives_the_expiry_unless_its_date_is_the_downloads(string name, int day)
    {
        if (day == 0)
        {
            Assert.Contains("--expiry", Assert.Throws<FormatException>(() => Chain.Read(Bare, name: name)).Message);
            return;
        }

        var chain = Chain.Read(Bare, name: name);
        Assert.Equal(("ABC270115C00050000 2.05 2.2", day), (chain.Markets().Single(), chain.Day.Day));
        Assert.Contains("took the expiry 2027-01-15 from the file's name", chain.Notes);
    }

    [Fact]
    public void A_date_in_the_name_that_is_the_files_own_day_is_no_expiry() =>
        Assert.Throws<FormatException>(() => Chain.Read($"As of 2027-01-04\n{Bare}", name: "abc_calls_2027-01-04.csv"));

    [Fact]
    public void Symbols_show_that_the_puts_are_on_the_left() => Assert.Equal(
        ["XYZ270115C00050000 3 4", "XYZ270115P00050000 1 2"],
        Chain.Read("Symbol,Bid,Ask,Symbol,Bid,Ask\nXYZ2715M50,1,2,XYZ2715A50,3,4").Markets());

    [Fact]
    public void A_type_in_brackets_names_its_column() => Assert.Equal(
        ["XYZ270115C00050000 3 4", "XYZ270115P00050000 1 2"],
        Chain.Read("Expiry,Strike,Bid (Put),Bid (Call),Ask (Call),Ask (Put)\n2027-01-15,50,1,3,4,2").Markets());

    [Theory]
    [InlineData("2027-06-18T04:00:00Z")]
    [InlineData("1813291200")]
    [InlineData("/Date(1813291200000)/")]
    [InlineData("2027-06-19T03:59:59Z")]
    public void An_expiry_in_summer_keeps_its_date_in_New_York(string instant) =>
        Assert.Equal(["XYZ270618C00050000 1 2"], Chain.Read($"expiry,type,strike,bid,ask\n{instant},C,50,1,2").Markets());

    [Theory]
    [InlineData("type,strike,bid_x,ask_x,bid_y,ask_y\nC,50,1,2,49,50\nP,50,1,2,49,50", "chain.csv:3: 'type' makes each row one option")]
    [InlineData("size,bid,ask,strike,\n,10,1,2,50,", "with more cells than the header has columns")]
    public void Columns_that_would_be_taken_for_others_are_refused(string table, string cause) =>
        Assert.Contains(cause, Chain.Refusal(table, new ChainOptions { Expiry = new(2027, 1, 15) }));

    [Fact]
    public void Days_to_expiry_give_the_expiry() =>
        Assert.Equal(["XYZ270115C00050000 1 2"], Chain.Read("date,dte,type,strike,bid,ask\n2027-01-04,11,C,50,1,2").Markets());

    [Fact]
    public void Each_title_names_the_underlying_of_its_own_section() => Assert.Equal(
        ["ABC270115C00050000 2.05 2.2", "QRS270115C00050000 2.05 2.2"],
        Chain.Read($"Symbol: ABC\nCalls for Jan 15, 2027\n{Bare}\nSymbol: QRS\n{Bare}").Markets());

    [Theory]
    [InlineData("symbol,bid,ask\nBTC-15JAN27-90000-C,1,2\nBTC-15JAN27-100000-C,1,2", "left out 1 row whose strike is over 99,999")]
    [InlineData("symbol,bid,ask,bid size\nXYZ270115C00050000,1,2,many", "changed 1 quote to a size of 10, as the file's is no number")]
    [InlineData("symbol,bid,ask,bid vol\nXYZ270115C00050000,1,2,20", "did not take 'bid vol' for a size")]
    [InlineData("symbol,type,bid,ask\nXYZ270115C00050000,put,1,2", "found 1 quote with a strike or type other than the symbol's")]
    [InlineData("Calls for Jan 15, 2027\n,strike,bid,ask\n,50,1,2\nTotal,50,1,2", "left out 1 row of totals")]
    [InlineData("symbol,bid,ask\nXYZ270115C00050000,1,2\n,1,2", "left out 1 row with neither an option symbol nor a strike")]
    [InlineData("Created: 2017-05-08\nsymbol,bid,ask\nXYZ270115C00050000,1,2", "the file is dated 2017-05-08, more than a year before")]
    [InlineData("Calls expiring 05/02/2027\n" + Bare, "took 'Calls expiring 05/02/2027' for 2027-02-05")]
    [InlineData("symbol,expiry,type,strike,bid,ask\nBANKNIFTY,2027-01-15,C,50,1,2", "BANKNIFTY is too long for an OSI symbol")]
    [InlineData("symbol,expiry,type,strike,bid,ask\nNIFTY,2027-01-15,C,50,1,2\nBANKNIFTY,2027-01-15,C,55,1,2", "left out 1 row that no")]
    [InlineData("expiry,bid,ask,strike,bid,ask\n1/15/27,1,1.1,45,6,6.1\n1/15/27,3,3.1,50,3,3.1", "in XYZ, calls cost more")]
    [InlineData(
        "expiry,bid,ask,strike,bid,ask\n1/15/27,.12,.13,45,.01,.02\n1/15/27,.05,.06,50,.05,.06\n1/15/27,.01,.02,55,.12,.13",
        "in XYZ, the prices are far from put-call parity")]
    [InlineData("symbol,bid,ask\nXYZ270115C00050000,1,2\nXYZ270115C00050000,3,4", "found 1 quote at other prices than an earlier one")]
    [InlineData("expiry,type,strike,bid,ask\n2027-01-14T23:00:00Z,C,50,1,2", "took the expiry '2027-01-14T23:00:00Z' for 2027-01-14")]
    public void A_doubt_is_said(string table, string note) =>
        Assert.Contains(Chain.Read(table).Notes, said => said.StartsWith(note, StringComparison.Ordinal));

    [Fact]
    public void The_underlying_opens_at_the_price_that_its_options_imply()
    {
        var chain = Chain.Read("""
            symbol,bid,ask,spot,date
            ABC270115C00050000,2.90,3.10,49,2027-01-04
            ABC270115P00050000,0.90,1.10,49,2027-01-04
            QRS270115C00050000,2.90,3.10,51.5,2027-01-04
            XYZ270115C00050000,0.90,1.10,,2027-01-04
            XYZ270115P00050000,0.90,1.10,,2027-01-04
            """);
        var (script, notes) = (new StringWriter(), new List<string>());

        ChainScript.Write(ParityPrices.Apply(chain, notes.Add), script);

        // The strike is discounted at 4% for 11 days and six and a half hours, which takes off 6 cents.
        Assert.Contains("underlying class=ABC state=open price=51.94", script.ToString());
        Assert.Contains("underlying class=QRS state=open price=51.50", script.ToString());
        Assert.Contains("underlying class=XYZ state=open price=49.94", script.ToString());
        Assert.Equal(["ABC opens at 51.94, which its options imply by put-call parity, and not at the file's 49.00"], notes);
    }

    [Fact]
    public void Prices_in_coins_leave_the_underlying_at_the_files_price()
    {
        var chain = Chain.Read("expiry,spot,bid,ask,strike,bid,ask\n"
            + "1/15/27,52,.12,.13,45,.01,.02\n1/15/27,52,.05,.06,50,.05,.06\n1/15/27,52,.01,.02,55,.12,.13");

        Assert.Equal(52m, ParityPrices.Apply(chain, Assert.Fail).Classes[0].Spot?.Dollars);
    }
}
