using Ante.Formatting;
using Ante.Recording;

namespace Ante.Surveillance;

/// <summary>One of the reports that are worked out from a journal's events.</summary>
public sealed class ReportKind
{
    private readonly Type _row;
    private readonly RowSource _rows;

    private ReportKind(string name, string summary, Type row, RowSource rows) => (Name, Summary, _row, _rows) = (name, summary, row, rows);

    private delegate IEnumerable<object> RowSource(ReplayJob job, ReportRequest request, DateOnly lastDay);

    public static IReadOnlyList<ReportKind> All { get; } =
    [
        Of("trades", "Trades with both sides, and busts, for clearing", (context, _) => new Clearing(context), MarketParts.Orders),
        Of("positions", "Positions with their profit, loss and greeks", (context, request) => new Positions(context, request),
            MarketParts.Positions),
        Of("specialist-quotes", "When a specialist did not quote every series",
            (context, request) => new ContinuousQuoting(context, Role.Specialist, request.Grace)),
        Of("quoting-duties", "A trader's electronic share, and the duty that follows", (context, _) => new QuotingDuties(context)),
        Of("trader-quotes", "When a trader quoted fewer series than its duty",
            (context, request) => new ContinuousQuoting(context, Role.Trader, request.Grace)),
        Of("assigned-volume", "A trader's share of volume in its assigned classes", (context, _) => new AssignedVolume(context)),
        Of("small-orders", "Specialists' small orders, as a share of volume", (context, _) => new SmallOrders(context)),
        Of("display-times", "How long each parked customer limit order waited", (context, _) => new DisplayTimes(context)),
        Of("missed-quotes", "Oversize orders that got less, or worse, than was shown", (context, _) => new MissedQuotes(context),
            MarketParts.Orders),
        Of("assist-reliance", "How often a specialist left those orders to quote assist", (context, _) => new AssistReliance(context)),
        Of("assist-off", "Each time that quote assist was turned off, with its approval", (context, _) => new AssistDeactivations(context)),
        Of("shared-takes", "Who claimed each take, and what they got", (context, _) => new SharedTakes(context)),
        Of("stop-elections", "Stops elected by a quote, and whose it was", (context, _) => new StopElections(context)),
        Of("firm-quotes", "Who is firm for the ABBO, whenever that changes", (context, _) => new FirmQuotes(context)),
        Of("assignments", "Each application and change of assignment", (context, request) => new Assignments(context, request)),
        Of("quote-traffic", "A day's quotes by member and class, with the busiest second", (context, _) => new QuoteTraffic(context)),
    ];

    public string Name { get; }

    public string Summary { get; }

    /// <summary>Reads the journal once, and writes rows as they become known.</summary>
    /// <exception cref="ArgumentException">The request does not fit this report.</exception>
    public void Write(ReplayJob job, ReportRequest request, ReportFormat format, TextWriter output)
    {
        if (request.From > request.To)
            throw new ArgumentException($"the first date, {request.From:O}, is after the last, {request.To:O}");

        var writer = new RowWriter(_row, format, output);
        var filter = new RowFilter(Name, writer.Columns, request);
        var lastDay = _row.IsAssignableTo(typeof(IQuarterly)) ? Quarter.Of(request.To).LastDay : request.To;
        foreach (var row in _rows(job, request, lastDay).Where(filter.IsInRange).Select(RowWriter.CellsOf))
        {
            if (!filter.Matches(row))
                continue;
            job.Progress?.Clear();
            writer.Add(row);
        }

        job.Progress?.Clear();
        writer.Finish();
    }

    private static ReportKind Of<TRow>(
        string name, string summary, Func<ReportContext, ReportRequest, ReportBuilder<TRow>> builder, MarketParts parts = MarketParts.None)
        where TRow : class => new(name, summary, typeof(TRow), (job, request, lastDay) =>
        {
            var context = new ReportContext(parts);
            return ReportRunner.Run(job, context, builder(context, request), lastDay);
        });
}
