using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using Ante.Messages;
using Ante.Messages.Schema;
using Ante.Recording;
using NATS.Client.JetStream.Models;

namespace Ante.Cluster;

/// <summary>
/// Publishes best prices, trades and fills. It replays the primary's journal through an engine of its own, so it may fall any distance
/// behind without holding up matching or losing an event.
/// </summary>
internal sealed class EventPublisher
{
    private const int EventsPerRound = 1024;
    private const int StepsPerRound = 1024;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);

    /// <summary>However much there is to do, the job returns this often, so that an earlier failure is seen to be over.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(2);
    private static readonly EventKind[] StrategyKinds = [EventKind.StrategyLeg, EventKind.StrategyBbo];
    private static readonly EventKind[] QuoteKinds = [EventKind.Abbo, .. StrategyKinds];
    private static readonly EventKind[] MarketKinds = [.. QuoteKinds, EventKind.Trade, EventKind.Busted, EventKind.Adjusted];
    private static readonly EventKind[] FillKinds = [EventKind.Fill, EventKind.FillBusted, EventKind.FillAdjusted];

    private readonly Partition _partition;
    private readonly DataFolder _folder;
    private readonly Action _confirmTerm;
    private readonly EventStream _market;
    private readonly EventStream _fills;

    /// <summary>Remembered here because an expired series has left the engine by the time that its last events are published.</summary>
    private readonly Dictionary<Name, Name> _classOfRoot = [];

    /// <summary>Boxed, so that the committing thread reads it atomically.</summary>
    private volatile StrongBox<PublishProgress> _published;
    private Playback? _playback;

    /// <summary>The last event that this daemon or an earlier primary can have published.</summary>
    private long _eventCount;

    /// <summary>When the playback last came to the journal's end.</summary>
    private long _readToEndAt = Stopwatch.GetTimestamp();

    public EventPublisher(Partition partition, DataFolder folder, PublishProgress published, long eventCount, Action confirmTerm)
    {
        (_partition, _folder, _eventCount, _confirmTerm) = (partition, folder, eventCount, confirmTerm);
        _published = new(published.Through <= eventCount ? published : default);
        _market = Open("MARKET", MarketKinds, "voided", maxBytes: 1L << 30);

        // Whoever may read a stream may read all its subjects, so the private fills have a separate stream.
        _fills = Open("FILLS", FillKinds, "fill-voided", maxBytes: -1);
    }

    public PublishProgress Progress => _published.Value;

    private long Through => Math.Min(_market.Through, _fills.Through);

    public bool IsPast(long n) => _partition.Options.Published == Published.None || Progress.Through >= n;

    public async Task RunAsync(CancellationToken stop)
    {
        if (_partition.Options.Published == Published.None)
            return;

        _partition.Monitor.Publishing = new(Progress.Through, _readToEndAt);
        await BackgroundJob.Repeat("Publishing events", PollInterval, () => PublishAsync(stop), _partition, stop);
        _partition.Monitor.Publishing = null;
        DropPlayback();
    }

    private EventStream Open(string what, EventKind[] kinds, string voidKind, long maxBytes)
    {
        string[] subjects = [.. kinds.Select(SubjectOf).Append(_partition.Names.Subject(voidKind)).Select(subject => $"{subject}.>")];
        var config = new StreamConfig(_partition.Names.Stream(what), subjects) { MaxAge = Retention.MaxAge, MaxBytes = maxBytes };
        return new EventStream(new FencedStream(_partition.Bulk, config, RequestTimeout), voidKind, _partition, _folder)
        {
            LaterSubjects = [.. kinds.Intersect(StrategyKinds).Select(kind => $"{SubjectOf(kind)}.")],
        };
    }

    private string SubjectOf(EventKind kind) => _partition.Names.Subject(Catalogue.Find(kind)!.Name);

    private async Task PublishAsync(CancellationToken stop)
    {
        for (var (began, hasMore) = (Stopwatch.GetTimestamp(), true); hasMore && Stopwatch.GetElapsedTime(began) < LongestTurn;)
        {
            stop.ThrowIfCancellationRequested();
            await AuditIfNeededAsync(_market, Progress.MarketEnd, stop);
            await AuditIfNeededAsync(_fills, Progress.FillsEnd, stop);
            hasMore = _market.Waiting + _fills.Waiting >= EventsPerRound || ReadJournal();
            await Task.WhenAll(_market.FlushAsync(stop), _fills.FlushAsync(stop));
            if (_market.IsSettled && _fills.IsSettled)
            {
                _published = new(new PublishProgress(Through, _market.End, _fills.End));
                _partition.Monitor.Publishing = new(Through, _readToEndAt);
            }
            else
            {
                hasMore |= _market.NeedsAudit || _fills.NeedsAudit;
            }
        }
    }

    private async Task AuditIfNeededAsync(EventStream stream, ulong recordedEnd, CancellationToken stop)
    {
        if (!stream.NeedsAudit)
            return;

        DropPlayback();
        await stream.BeginAuditAsync((Progress.Through, recordedEnd), _eventCount, _confirmTerm, stop);
    }

    /// <summary>Returns false if it came to the journal's end.</summary>
    private bool ReadJournal()
    {
        try
        {
            var playback = _playback ??= OpenPlayback();
            for (var steps = 0; steps < StepsPerRound && _market.Waiting + _fills.Waiting < EventsPerRound; steps++)
            {
                if (!playback.Next())
                {
                    _readToEndAt = Stopwatch.GetTimestamp();
                    return false;
                }

                HistoryPoint? stamp = null;
                foreach (var record in new EventReader(playback.Events))
                    Enqueue(record, playback, ref stamp);
                var count = playback.State.Exchange.EventCount;
                _eventCount = Math.Max(_eventCount, count);
                _market.PassThrough(count);
                _fills.PassThrough(count);
            }

            return true;
        }
        catch
        {
            DropPlayback();
            throw;
        }
    }

    private void DropPlayback()
    {
        _playback?.Dispose();
        _playback = null;
    }

    private Playback OpenPlayback()
    {
        Playback playback;
        try
        {
            playback = Playback.BeforeEvent(_folder, Through + 1);
        }
        catch (ArgumentOutOfRangeException)
        {
            playback = Playback.FromStart(_folder);
            playback.StopsAtAcknowledged = true;
        }

        var start = playback.State.Exchange.EventCount;
        if (Math.Min(_market.CompleteThrough, _fills.CompleteThrough) is var complete && complete < start)
        {
            _partition.Warn($"Events {complete + 1} to {start} are not in this journal, and may be unpublished");
            _partition.Monitor.Count(status => status with { Gaps = status.Gaps + 1 });
        }

        _market.SkipThrough(start);
        _fills.SkipThrough(start);
        return playback;
    }

    private void Enqueue(EventRecord record, Playback playback, ref HistoryPoint? stamp)
    {
        if (record.Is(out Listed listed))
            _classOfRoot[listed.Series.Root] = listed.Class;

        var stream = MarketKinds.Contains(record.Kind) ? _market : FillKinds.Contains(record.Kind) ? _fills : null;
        var isWanted = !QuoteKinds.Contains(record.Kind) || _partition.Options.Published == Published.All;
        if (stream is null || record.N <= stream.Through || !(isWanted || stream.Checks(record.N)))
            return;

        var subject = $"{SubjectOf(record.Kind)}.{Names.Token(record.Class.IsEmpty ? ClassOf(record.Series, playback) : record.Class)}";
        if (stream == _fills)
            subject += $".{Names.Token(record.Member)}";
        stamp ??= new HistoryPoint(playback.Seq, playback.State.Digest);
        var json = Encoding.UTF8.GetBytes(record.ToJson());
        var goesStale = record.Kind is EventKind.Abbo or EventKind.StrategyBbo;
        stream.Add(new EventMessage(record.N, subject, json) { Stamp = stamp, GoesStale = goesStale }, isWanted);
    }

    private Name ClassOf(Symbol series, Playback playback) => playback.State.Exchange.Views.ClassOf(series) is { IsEmpty: false } listed
        ? _classOfRoot[series.Root] = listed
        : _classOfRoot.GetValueOrDefault(series.Root, series.Root);
}
