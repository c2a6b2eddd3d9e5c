using Ante.Chains;

namespace Ante.Quoting.Tests.Chains;

/// <summary>Which rows are listed, quoted and left out, and what is said of them.</summary>
public sealed class RowTests
{
    private const string History = """
        symbol,quote_datetime,bid,ask
        XYZ270115C00050000,2027-01-05 15:45,2.10,2.30
        XYZ270115C00050000,2027-01-04 15:45,2.05,2.20
        XYZ270115C00050000,2027-01-05 09:45,1.90,2.00
        XYZ270115P00050000,2027-01-04 15:45,0.85,0.95
        """;

    [Fact]
    public void A_series_without_a_market_is_listed_unquoted_and_a_bad_row_is_left_out()
    {
        var chain = Chain.Read("""
            contract,date,bid,ask,volume
            XYZ270115C00010000,2027-01-04,0,0.05,1
            XYZ270115C00020000,2027-01-04,0,0,1
            XYZ270115C00030000,2027-01-04,1.5,1.5,1
            XYZ270115C00040000,2027-01-04,1.6,1.5,1
            XYZ270115C00050000,2027-01-04,1.6,,1
            XYZ270115C00010000,2027-01-04,0,0.10,1
            XYZ261218C00050000,2027-01-04,1,2,1
            XYZ270115C00060000,2027-01-04,#REF!,2,1
            XYZ270115C00070000,2027-01-04,1,200000,1
            XYZ270115C00080000,2027-01-04,1,234.50,1,240.00,1
            Total,,6.7,8.1,9
            XYZ270115C00090000,2027-01-04,1.20,1.2
            """);

        Assert.Equal(
            ["XYZ270115C00010000 0 0.05", "XYZ270115C00020000 0 0", "XYZ270115C00030000 0 0", "XYZ270115C00040000 0 0",
                "XYZ270115C00050000 0 0"],
            chain.Markets());
        Assert.Equal(
            [
                "left out 1 row with more cells than the header has columns (line 11, XYZ270115C00080000, 2027-01-04, 1, 234.50, 1, 24...)",
                "left out 1 row with neither an option symbol nor a strike (line 12, Total, 6.7, 8.1, 9)",
                "left out 1 row cut short (line 13, XYZ270115C00090000, 2027-01-04, 1.20, 1.2)",
                "left out 1 row whose bid is not a price from 0 to 100000 (line 9, '#REF!')",
                "left out 1 row whose offer is not a price from 0 to 100000 (line 10, '200000')",
                "left out 1 row of series that expired before 2027-01-04 (line 8, XYZ261218C00050000)",
                "found 1 quote at other prices than an earlier one, which was taken though nothing shows it to be right "
                    + "(line 7, XYZ270115C00010000 0 x 0.10, not 0 x 0.05)",
                "left out 1 row for series that another row quotes (line 7, XYZ270115C00010000)",
                "listed 2 series without a quote as the file has no offer "
                    + "(line 3, XYZ270115C00020000 0 x 0; line 6, XYZ270115C00050000 1.60 x 0)",
                "listed 1 series without a quote as the market is locked (line 4, XYZ270115C00030000 1.50 x 1.50)",
                "listed 1 series without a quote as the market is crossed (line 5, XYZ270115C00040000 1.60 x 1.50)",
            ],
            chain.Notes);
    }

    [Fact]
    public void Adjusted_and_weekly_roots_keep_their_symbols_in_their_underlyings_class()
    {
        const string Text = "option,bid,ask\nXYZ1270115C00050000,1,2\nXYZ270115C00050000,3,4\n"
            + "SPXW270115C05000000,5,6\nBRK.B270115C00400000,7,8";

        Assert.Equal(
            ["BRKB: BRKB270115C00400000", "SPX: SPXW270115C05000000", "XYZ: XYZ270115C00050000 XYZ1270115C00050000"],
            Chain.Read(Text).Classes.Select(listed => $"{listed.Name}: {string.Join(' ', listed.Quotes.Select(quote => quote.Series))}"));
        Assert.Equal(["SPXW270115C05000000 5 6"], Chain.Read(Text, new ChainOptions { Class = "^spx" }).Markets());
        Assert.Equal(
            "chain.csv: it has no options on ABC, only on XYZ, SPX, BRKB", Chain.Refusal(Text, new ChainOptions { Class = "ABC" }));
    }

    [Fact]
    public void A_history_gives_its_latest_quotes_or_those_of_the_day_asked_for()
    {
        Assert.Equal(["XYZ270115C00050000 2.1 2.3"], Chain.Read(History).Markets());
        Assert.Equal(
            ["XYZ270115C00050000 2.05 2.2", "XYZ270115P00050000 0.85 0.95"],
            Chain.Read(History, new ChainOptions { Date = new(2027, 1, 4) }).Markets());
        Assert.EndsWith("they run from 2027-01-04 to 2027-01-05", Chain.Refusal(History, new ChainOptions { Date = new(2027, 1, 6) }));
    }

    [Fact]
    public void Rows_that_last_changed_on_different_days_are_still_one_chain() =>
        Assert.Equal(2, Chain.Read("symbol,timestamp,bid,ask\nXYZ270115C00050000,2027-01-05,1,2\nXYZ270115P00050000,2026-12-30,1,2")
            .Markets().Length);

    [Theory]
    [InlineData("Date: January 18, 2027 at 4:00 AM EST", 15, 2)]
    [InlineData("Date: January 21, 2027 at 4:00 PM EST", 21, 1)]
    [InlineData("No date here", 15, 2)]
    public void A_download_after_the_close_shows_the_last_session(string title, int day, int series)
    {
        var chain = Chain.Read($"{title}\nsymbol,bid,ask\nXYZ270115C00050000,1,2\nXYZ270122C00050000,1,2");

        Assert.Equal((new DateOnly(2027, 1, day), series), (chain.Day, chain.Markets().Length));
        Assert.Single(chain.Notes);
    }

    [Fact]
    public void Sizes_are_brought_within_the_rules()
    {
        var chain = Chain.Read("symbol,bid size,bid,ask,ask size\nXYZ270115C00050000,3,1,2,\"2,000,000\"\nXYZ270115P00050000,40,0,2,");

        Assert.Equal(
            [(10, 1_000_000), (0, 10)], chain.Classes[0].Quotes.Select(quote => (quote.BidSize.Contracts, quote.AskSize.Contracts)));
        Assert.Contains(
            "changed 1 quote to sizes from 10 to 1000000, as the rules require (line 2, XYZ270115C00050000 3 x 2000000)", chain.Notes);
    }

    [Fact]
    public void A_cell_cannot_send_control_characters_to_the_terminal() =>
        Assert.DoesNotContain(Chain.Refusal("symbol,bid,ask\nXYZ270115C00050000,\"\u001b[2J\n1\",2"), char.IsControl);

    [Fact]
    public void Any_damage_to_a_file_gives_a_chain_or_a_message()
    {
        var random = new Random(7);
        var whole = "Jan 4 2027 15:10\nCalls,Bid,Ask,Size,Exp,Strike,Puts,Bid,Ask,DTE\n"
            + "XYZ270115C00050000,2.05,2.2,10x20,1/15/27,50,,.85,.95,11\n";
        string[] pieces =
            ["\"", ",", "\n", "\r", "9", "99999999999999999999999999999", "e28", "-", ".", ":", "+99:99", "٣", "\0", "/", "("];
        var chains = 0;
        for (var round = 0; round < 3000; round++)
        {
            var text = whole;
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 2);
                text = text.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var failure = Record.Exception(() => Chain.Read(text));
            Assert.True(failure is null || (failure is FormatException
                && failure.Message.StartsWith("chain.csv:", StringComparison.Ordinal)), $"{text}\n{failure}");
            chains += failure is null ? 1 : 0;
        }

        Assert.InRange(chains, 500, 2999);
    }
}
