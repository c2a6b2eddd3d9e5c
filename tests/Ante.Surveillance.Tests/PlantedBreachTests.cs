namespace Ante.Surveillance.Tests;

public sealed class PlantedBreachTests(History history) : IClassFixture<History>
{
    private static readonly ReportRequest Findings = new() { FindingsOnly = true };

    [Fact]
    public void More_than_20_percent_electronic_brings_a_duty_set_by_the_exchanges_own_share() => Assert.Equal(
        [
            "E50 21 50 20 2027-04-01",
            "E51 21 50.1 40 2027-04-01",
            "E65 21 65 40 2027-04-01",
            "E75 21 75 40 2027-04-01",
            "E76 21 75.1 60 2027-04-01",
            "NEW 21 65 40 2027-05-04",
        ],
        history.Cells("quoting-duties", "class percent exchange-percent must-quote duty-from", new() { Member = "OVER" }));

    [Fact]
    public void Just_20_percent_electronic_brings_no_duty() =>
        Assert.Equal(
            Enumerable.Repeat("20 0 -", 6), history.Cells("quoting-duties", "percent must-quote duty-from", new() { Member = "AT" }));

    [Fact]
    public void A_trader_is_found_one_series_short_of_its_duty_and_not_in_a_classs_first_90_days() => Assert.Equal(
        [
            "2027-04-15 E50 OVER 23400 20 0 5",
            "2027-04-15 E51 OVER 23400 40 1 5",
            "2027-04-15 E65 OVER 23400 40 1 5",
            "2027-04-15 E75 OVER 23400 40 1 5",
            "2027-04-15 E76 OVER 23400 60 2 5",
            "2027-05-04 NEW OVER 23400 40 1 5",
        ],
        history.Cells("trader-quotes", "date class member seconds must-quote quoted open"));

    [Fact]
    public void A_specialists_lapse_is_found_once_it_outlasts_the_grace()
    {
        const string Columns = "date time class seconds quoted open";

        Assert.Equal(["2027-01-12 11:00:00 DESK 10.001 4 5"], history.Cells("specialist-quotes", Columns));
        Assert.Equal(["10", "10.001"], history.Cells("specialist-quotes", "seconds", new() { Grace = default }));
    }

    [Fact]
    public void Less_than_half_in_assigned_classes_is_found() => Assert.Equal(
        ["AT 100 -", "HALF 50 -", "LESS 49 outside-assignments", "OVER 100 -"], history.Cells("assigned-volume", "member percent finding"));

    [Fact]
    public void Small_orders_are_found_above_40_percent_of_the_exchanges_quarter() => Assert.Equal(
        ["- 2027-Q1 15000 6000 -", "- 2027-Q2 15001 6001 too-many-small-orders"],
        history.Cells("small-orders", "class quarter volume small finding").Where(row => row[0] == '-'));

    [Fact]
    public void An_order_that_waits_more_than_30_seconds_is_found() => Assert.Equal(
        ["2027-01-13 11:00:00 30.001 displayed specialist"],
        history.Cells("display-times", "date time seconds outcome released-by", Findings));

    [Fact]
    public void Leaving_more_than_half_to_quote_assist_is_found() => Assert.Equal(
        ["2027-Q1 DESK 2 0 -", "2027-Q1 RELY 10 5 -", "2027-Q2 RELY 10 6 relies-on-assist"],
        history.Cells("assist-reliance", "quarter class orders by-assist finding"));

    [Fact]
    public void An_approval_after_three_minutes_or_never_is_found() => Assert.Equal(
        ["2027-03-02 SPEC OFF 180 300 -", "2027-03-02 SPEC OFF 180.001 300 late-approval", "2027-06-29 SPEC - - 300 no-approval"],
        history.Cells("assist-off", "date specialist official seconds-to-approval seconds-off finding"));

    [Fact]
    public void Refusing_a_trader_with_standing_is_found_in_a_classs_first_six_months() =>
        Assert.Equal(
            ["2027-06-14 OLD VET refused"],
            history.Cells("assignments", "date class member status", Findings with { Standing = [("VET", "OLD")] }));

    [Theory]
    [InlineData("trades")]
    [InlineData("shared-takes")]
    [InlineData("quote-traffic")]
    public void Nothing_else_is_found(string kind) => Assert.Empty(history.Rows(kind, Findings));

    [Theory]
    [InlineData("specialist-quotes", "unquote quote")]
    [InlineData("display-times", "order release")]
    [InlineData("assist-off", "quote-assist approve quote-assist")]
    [InlineData("assigned-volume", "crowd-trade crowd-trade")]
    public void A_finding_cites_the_inputs_behind_it(string kind, string verbs) => Assert.Equal(
        verbs.Split(' '),
        history.Rows(kind, Findings)[0].GetProperty("seqs").EnumerateArray()
            .Select(seq => history.Commands[seq.GetInt32() - 1].Split(' ')[0]));

    [Fact]
    public void A_range_of_dates_still_knows_what_came_before_and_takes_quarters_whole()
    {
        var may = new ReportRequest { From = new DateOnly(2027, 5, 4), To = new DateOnly(2027, 5, 4) };

        Assert.Equal(["NEW 23400"], history.Cells("trader-quotes", "class seconds", may));
        Assert.Equal(["2027-Q2 6001"], history.Cells("small-orders", "quarter small", may with { FindingsOnly = true }));
        Assert.Equal(["SPEC 5", "OVER 2"], history.Cells("quote-traffic", "member quotes", may with { Class = "E65" }).OrderDescending());
    }

    [Fact]
    public void A_long_table_comes_in_pages_with_no_row_lost()
    {
        var (lines, rows) = (history.Print("quote-traffic", ReportFormat.Table).Split('\n'), history.Rows("quote-traffic").Count);

        Assert.InRange(rows, 1_001, 2_000);
        Assert.Equal(2, lines.Count(line => line.Contains("busiest-second")));
        Assert.Equal(rows, lines.Count(line => line.StartsWith("  202", StringComparison.Ordinal)));
    }
}
