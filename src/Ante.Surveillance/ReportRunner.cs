using Ante.Recording;

namespace Ante.Surveillance;

/// <summary>Plays a journal into a report's builder, and tells it where inputs, days and quarters end.</summary>
internal sealed class ReportRunner(ReportContext context, ReportBuilder builder, DateOnly lastDay)
{
    public static IEnumerable<TRow> Run<TRow>(ReplayJob job, ReportContext context, ReportBuilder<TRow> builder, DateOnly lastDay)
    {
        using var playback = builder.Open(job);
        var runner = new ReportRunner(context, builder, lastDay);
        context.RulesVersion = playback.State.Exchange.RulesInForce;
        if (playback.StartSeq > 0)
            runner.StartFrom(playback.State);

        for (var isOver = false; !isOver;)
        {
            var firstSeq = playback.Seq + 1;
            isOver = !job.Next(playback) || !runner.Read(firstSeq, playback.Commands, playback.Events, playback.State.Exchange.Now);
            if (isOver)
                runner.End();
            foreach (var row in builder.Rows)
                yield return row;
            builder.Rows.Clear();
        }
    }

    /// <summary>A snapshot gives the state of the market, but none of its history.</summary>
    private void StartFrom(RecordedExchange state)
    {
        var (views, exchange) = (new EventBuffer(), state.Exchange);
        exchange.Views.Market(views);
        exchange.Views.Members(views);
        if (context.Parts.HasFlag(MarketParts.Positions))
            state.AddPositionsView(member: default, withHistory: true, views);
        foreach (var record in views)
            context.Restore(record);
        foreach (var series in context.Market.Series)
        {
            views.Clear();
            exchange.Views.Series(series.Symbol, views);
            foreach (var record in views)
                context.Restore(record);
        }
    }

    /// <summary>Returns false on reaching a day after the last.</summary>
    private bool Read(long seq, ReadOnlySpan<byte> commands, ReadOnlySpan<byte> bytes, Timestamp end)
    {
        var events = new EventReader(bytes);
        var hasEvent = events.MoveNext();
        foreach (var command in new CommandReader(commands))
        {
            for (context.Sender = command.By; hasEvent && events.Current.Seq == seq; hasEvent = events.MoveNext())
            {
                if (!Observe(events.Current))
                    return false;
            }

            builder.EndInput();
            context.EndInput();
            seq++;
        }

        context.Now = context.Now with { Time = end, Seq = seq - 1 };
        return true;
    }

    private bool Observe(EventRecord record)
    {
        if (record.Is<DayStarted>(out var day))
        {
            context.Now = context.Now with { Time = record.Time, Seq = record.Seq };
            if (day.Date.ToDateOnly() > lastDay)
                return false;
            builder.EndInput();
            builder.EndDay();
            if (Quarter.Of(day.Date.ToDateOnly()) != context.Quarter)
                builder.EndQuarter();
        }

        context.Observe(record);
        builder.Observe(record);
        return true;
    }

    private void End()
    {
        builder.EndInput();
        builder.EndDay();
        builder.EndQuarter();
        builder.EndJournal();
    }
}
