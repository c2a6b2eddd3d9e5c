using System.Text.Json.Serialization;
using Ante.Engine;
using Ante.Engine.Allocation;
using Ante.Engine.Spreads;
using Ante.Messages.Text;

namespace Ante.Explanations;

/// <summary>Something that happened to a trade after it printed: a claim, a bust or an adjustment.</summary>
public sealed record TradeSequel(long Seq, LocalTime Time, string Text);

/// <summary>
/// Why a trade went to whom it did. <c>Cause</c> is its input as a line of a script, or the timer that fell due before that input.
/// <c>Book</c> is what then rested at its price or better, and <c>Fills</c> has both sides.
/// </summary>
public sealed record TradeExplanation(
    Trade Trade,
    long Seq,
    LocalTime Time,
    string Cause,
    IReadOnlyList<Resting> Book,
    IReadOnlyList<AllocationExplanation> Allocations,
    IReadOnlyList<Fill> Fills,
    IReadOnlyList<TradeSequel> Sequels) : Report
{
    /// <summary>The version of the rules under which it printed.</summary>
    public int RulesVersion { get; private init; }

    /// <summary>Null unless the trade is a leg of an electronic spread.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SpreadExplanation? Spread { get; private init; }

    /// <summary><paramref name="nameOf"/> gives what to call each member in the text, so that a caller can hide names.</summary>
    /// <exception cref="ArgumentException">The folder has no such trade.</exception>
    public static TradeExplanation Of(ReplayJob job, long number, Func<Name, string>? nameOf = null)
    {
        nameOf ??= member => member.ToString();
        var events = TradeSearch.EventsOf(job, number);
        var print = new EventRecord(events[0]);
        var trade = print.As<Trade>();
        using var playback = job.Before(print.Seq);
        var exchange = playback.State.Exchange;
        var book = BookReport.Of(exchange, trade.Series)?.Resting.Where(each => Reaches(each, trade.Price)).ToList() ?? [];
        var rulesVersion = exchange.RulesInForce;
        playback.TryPeek(out var input);
        var cause = Causes.Of(input, print);

        var fills = events.FindAll(bytes => new EventRecord(bytes).Kind == EventKind.Fill);
        var taker = trade.Condition == TradeCondition.Complex ? new EventRecord(fills[0]).As<Fill>() : default;
        var takersOrders = SpreadExplanation.OrdersOf(exchange, taker.Member);
        var (trace, legPrices) = (new List<TracedAllocation>(), new List<TracedLegPrices>());
        foreach (var seq in fills.Select(bytes => new EventRecord(bytes).Seq).Distinct())
        {
            job.PlayThrough(playback, seq - 1);
            (exchange.Trace, exchange.LegPriceTrace) = (trace, legPrices);
            job.Next(playback, 1);
            (exchange.Trace, exchange.LegPriceTrace) = (null, null);
        }

        var spread = SpreadExplanation.Of(taker, takersOrders, playback.Events, legPrices);
        var isInCrowd = trade.Condition == TradeCondition.Complex && spread is null;
        var allocated = isInCrowd ? FirstLegIn(playback.Events, taker) : number;
        var allocations = trace.FindAll(traced => traced.Trade == allocated)
            .ConvertAll(traced => AllocationExplanation.Of(traced, rulesVersion, nameOf));
        if (trade.Condition == TradeCondition.Take)
            AllocationExplanation.MarkTakersSide(allocations, trade.Qty);
        else if (isInCrowd)
            AllocationExplanation.RestateForLeg(allocations, trade, new EventRecord(fills[^1]).As<Fill>().Side);
        return new TradeExplanation(
            trade,
            print.Seq,
            LocalTime.Of(print),
            cause,
            book,
            allocations,
            [.. fills.Select(bytes => new EventRecord(bytes).As<Fill>())],
            [.. events.Select(bytes => SequelOf(job, new EventRecord(bytes), nameOf)).OfType<TradeSequel>()])
        {
            RulesVersion = rulesVersion,
            Spread = spread,
        };
    }

    public override void WriteText(TextWriter output)
    {
        output.WriteLine($"Trade {Trade.Number}: {Trade.Qty} {Trade.Series} at {Trade.Price}, {Time.Date} {Time}; "
            + (Spread is null ? Phrases.Of(Trade.Condition) : "a leg of a spread"));
        output.WriteLine($"Caused by {Cause}");
        if (RulesVersion != Exchange.RulesVersion)
            output.WriteLine($"Under rules version {RulesVersion}");
        Spread?.WriteText(output);
        if (Spread is not { IsWithLegBooks: false })
            BookReport.WriteOrders(output, $"In the Central Book at {Trade.Price} or better, before input {Seq}", Book);
        foreach (var allocation in Allocations)
            allocation.WriteText(output);

        output.WriteLine("\nFills");
        var table = new TextTable("side", ">qty", "who", "account", "rule", "");
        foreach (var fill in Fills)
        {
            table.Add(
                Words.Of(fill.Side), fill.Qty, Phrases.Who(fill.Member, fill.Id), Words.Of(fill.Account),
                Words.Of(fill.Rule), Phrases.Of(fill.Rule));
        }

        table.WriteTo(output);
        if (Fills.Sum(fill => fill.Qty.Contracts) < 2 * Trade.Qty.Contracts)
            output.WriteLine("  The taker's side has not been allocated by the end of the journal.");
        if (Sequels.Count > 0)
            output.WriteLine("\nAfter it printed");
        foreach (var sequel in Sequels)
            output.WriteLine($"  {sequel.Time}  input {sequel.Seq}: {sequel.Text}");
    }

    /// <summary>The trade number of a complex order's first leg, among the events of one input. Spreads may trade there too.</summary>
    private static long FirstLegIn(ReadOnlySpan<byte> events, Fill taker) =>
        events.OfType<Fill>().Find(fill => (fill.Member, fill.Id) == (taker.Member, taker.Id)).Trade;

    private static bool Reaches(Resting each, Price price) =>
        BookReport.IsInCentralBook(each) && (each.Price.IsZero || (each.Side == Side.Buy ? each.Price >= price : each.Price <= price));

    private static TradeSequel? SequelOf(ReplayJob job, EventRecord record, Func<Name, string> nameOf)
    {
        var text = record.ToObject() switch
        {
            Claimed claim => $"{nameOf(claim.Member)} claimed {claim.Qty}",
            Busted => RulesVersionAt(job, record.Seq) == 1
                ? "an official busted the trade under rules version 1, which lets it be busted or adjusted again"
                : "an official busted the trade, which is final: a further bust or adjustment is rejected as unknown-trade",
            Adjusted adjusted => $"an official adjusted its price to {adjusted.NewPrice}",
            _ => null,
        };
        return text is null ? null : new TradeSequel(record.Seq, LocalTime.Of(record), text);
    }

    private static int RulesVersionAt(ReplayJob job, long seq)
    {
        using var playback = job.Before(seq);
        return playback.State.Exchange.RulesInForce;
    }
}
