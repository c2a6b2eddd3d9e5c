namespace Ante.Explanations;

/// <summary>What one input, or a timer before it, did to an order. <c>Market</c> is the series as the input found it.</summary>
public sealed record OrderEpisode(long Seq, LocalTime Time, string Cause, string Market, List<string> Sentences);

/// <summary>An order's life, and why it went where it did. <c>Leaves</c> is null for one that was never live.</summary>
public sealed record OrderExplanation(Name Member, ulong Id, IReadOnlyList<OrderEpisode> Episodes, Quantity Filled, Quantity? Leaves)
    : Report
{
    private const int MostOrders = 100;

    /// <summary>For a spread or a complex order, <c>Filled</c> adds up the contracts of all legs, and <c>Leaves</c> counts units.</summary>
    private bool IsComplex { get; init; }

    /// <summary>Explains each order that a selection's id or ref names. There are several if it was used again, or by others.</summary>
    /// <exception cref="ArgumentException">There is none, or there are too many.</exception>
    public static List<OrderExplanation> Of(ReplayJob job, Selection selection)
    {
        var range = JournalRange.Of(job, selection.From, selection.To);
        var (from, to) = (range.FirstInput(job), range.LastInput(job));
        var lives = new OrderSearch(job, selection).Lives.SelectMany(ofKey => ofKey)
            .Where(life => life.FirstSeq >= from && life.FirstSeq <= to).OrderBy(life => life.FirstSeq).ToList();
        return lives.Count switch
        {
            0 => throw new ArgumentException(
                $"no order with {selection.OrderInWords} was entered there; without --explain, its events are shown"),
            > MostOrders => throw new ArgumentException(
                $"{selection.OrderInWords} names {lives.Count} orders, and {MostOrders} can be explained: add --member, --from or --to"),
            _ => lives.ConvertAll(life => Of(job, life)),
        };
    }

    public override void WriteText(TextWriter output)
    {
        output.WriteLine($"{new OrderKey(Member, Id)}{(Episodes is [var first, ..] ? $", {first.Time.Date}" : "")}");
        foreach (var episode in Episodes)
        {
            var laterDate = episode.Time.Date == Episodes[0].Time.Date ? "" : $"{episode.Time.Date} ";
            output.WriteLine($"\n{laterDate}{episode.Time}  {episode.Cause}");
            if (episode.Market.Length > 0)
                output.WriteLine($"  Market: {episode.Market}");
            episode.Sentences.ForEach(sentence => output.WriteLine($"  {sentence}"));
        }

        var filled = IsComplex ? $"{Phrases.Count(Filled.Contracts, "contract")} filled across its legs" : $"{Filled} filled";
        var left = IsComplex ? Phrases.Count(Leaves?.Contracts ?? 0, "unit") : $"{Leaves}";
        output.WriteLine(Leaves switch
        {
            null => "\nNothing shows that it was ever live.",
            { IsZero: true } => $"\nIt is over, with {filled}.",
            _ => $"\nAs far as the journal goes it is live, with {filled} and {left} left.",
        });
    }

    private static OrderExplanation Of(ReplayJob job, OrderLifetime life)
    {
        using var playback = job.Before(life.FirstSeq);
        var (market, view) = (new MarketState(), new EventBuffer());
        playback.State.Exchange.Views.Market(view);
        playback.State.Exchange.Views.Series(life.Series, view);
        foreach (var row in view)
            market.Apply(row);

        var describer = new OrderEventDescriber(market, market.FindSeries(life.Series), life.Legs);
        foreach (var row in view)
        {
            // An order that is older than the journal has its terms only in a view.
            if (row.Kind is EventKind.OrderLeg or EventKind.OrderTerms && OrderKey.Of(row) == life.Key)
                describer.Describe(row);
        }

        var episodes = new List<OrderEpisode>();
        while (job.Next(playback, life.LastEventSeq - playback.Seq))
        {
            foreach (var record in new EventReader(playback.Events))
            {
                market.Apply(record);
                if (!life.Has(record) || describer.Describe(record) is not { } sentence)
                    continue;

                if (episodes is not [.., var last] || last.Seq != record.Seq || last.Time.Instant != record.Time)
                    episodes.Add(new(record.Seq, LocalTime.Of(record), playback.CauseOf(record), describer.DescribeMarket(), []));
                episodes[^1].Sentences.Add(sentence);
            }
        }

        return new OrderExplanation(life.Key.Member, life.Key.Id, episodes, describer.Filled, describer.Leaves)
        {
            IsComplex = describer.HasLegs,
        };
    }
}
