using Ante.Recording;
using Ante.Valuation;

namespace Ante.Surveillance;

/// <summary>A <see cref="Position"/> with its greeks. <c>Since</c> is given if the fills up to then are unknown.</summary>
internal sealed record DailyPosition(
    DateOnly Date, Name Member, Account Account, Name? Class, Symbol? Series, Quantity Qty, Price? AvgPrice, decimal Cost, Price? Mark,
    decimal Realized, decimal Unrealized, Price? Underlying, Quantity? ExpiredQty,
    decimal? Iv, decimal? Delta, decimal? Gamma, decimal? Theta, decimal? Vega, string? Since, long[] Seqs) : IDaily;

/// <summary>Positions at the end of the last day that was asked for, or of every day from a first one.</summary>
internal sealed class Positions(ReportContext context, ReportRequest request) : ReportBuilder<DailyPosition>(context)
{
    private long _sinceSeq;
    private Timestamp _lastInDay;

    private bool IsDaily => request.From > DateOnly.MinValue;

    private Timestamp EndOfDay => ((Date)Context.Now.Date.AddDays(1)).Midnight(Context.Now.UtcOffset);

    /// <summary>Snapshots hold the positions, so the journal is read only from the last one before the first day.</summary>
    public override Playback Open(ReplayJob job)
    {
        var playback = OpenBefore(job, IsDaily ? request.From : request.To);
        try
        {
            EarlierPositions.Recount(job.Folder, playback.State, job.Warn, job.Stop);
            if (EarlierPositions.Caveat(playback.State) is { } caveat)
                job.Warn(caveat);
            _sinceSeq = playback.State.PositionsSinceSeq;
            return playback;
        }
        catch
        {
            playback.Dispose();
            throw;
        }
    }

    public override void Observe(EventRecord record)
    {
        if (record.Time < EndOfDay)
            _lastInDay = record.Time;
    }

    public override void EndDay()
    {
        if (IsDaily && Context.Now.Date >= request.From)
            AddAll();
    }

    public override void EndJournal()
    {
        if (!IsDaily)
            AddAll();
    }

    private static Playback OpenBefore(ReplayJob job, DateOnly day)
    {
        if (day == DateOnly.MaxValue)
            return Playback.FromLatest(job.Folder, job.Warn);

        try
        {
            // The day before, at its start in UTC, is earlier than the day's own start in every zone.
            return Playback.BeforeTime(job.Folder, ((Date)day.AddDays(-1)).Midnight(default), job.Warn);
        }
        catch (ArgumentOutOfRangeException)
        {
            return job.FromStart();
        }
    }

    private static decimal? Cell(double? greek) => greek is { } value ? decimal.CreateSaturating(Greeks.Rounded(value)) : null;

    private static Price? Cell(Price price) => price.IsZero ? default(Price?) : price;

    private void AddAll()
    {
        var (now, ledger) = (Context.Now, Context.Market.Positions);

        // A day ends only when the next starts, which may be days after its marks.
        var markedAt = now.Time < EndOfDay || _lastInDay == default ? now.Time : _lastInDay;
        var sorted = ledger.All()
            .OrderBy(it => $"{it.Member}", StringComparer.Ordinal).ThenBy(it => it.Account)
            .ThenBy(it => $"{it.Series}", StringComparer.Ordinal);
        foreach (var it in sorted)
        {
            var (greeks, hasSeries) = (Greeks.Of(it, markedAt), !it.Series.IsEmpty);
            var optionClass = !hasSeries ? default(Name?) : Context.ClassOf(it.Series) is { IsEmpty: false } listed
                ? listed
                : it.Series.Root;
            Add(new DailyPosition(
                now.Date, it.Member, it.Account, optionClass, hasSeries ? it.Series : default(Symbol?), it.Qty, Cell(it.AvgPrice),
                it.Cost.Dollars, hasSeries ? it.Mark : default(Price?), it.Realized.Dollars, it.Unrealized.Dollars, Cell(it.Underlying),
                it.ExpiredQty.HasValue ? it.ExpiredQty.Value : default(Quantity?),
                Cell(greeks?.Iv), Cell(greeks?.Delta), Cell(greeks?.Gamma), Cell(greeks?.Theta), Cell(greeks?.Vega),
                ledger.Since?.ToString(now.UtcOffset), [_sinceSeq + 1, now.Seq]));
        }
    }
}
