using Ante.Engine;
using Ante.Explanations;
using Ante.Messages.Text;
using Ante.Recording;

namespace Ante.WebConsole;

/// <summary>One session's place in the journal, with an engine of its own that stands just after that input.</summary>
internal sealed class ReplayCursor(JournalIndex index) : IAsyncDisposable
{
    /// <summary>An engine runs only forwards, so a copy is kept this far back from which to step backwards quickly.</summary>
    private const long CheckpointDistance = 50_000;

    /// <summary>Beyond this many inputs ahead, a snapshot may be nearer.</summary>
    private const long FarAhead = 5_000_000;

    private const int MostEvents = 200;

    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    private readonly SemaphoreSlim _mutex = new(1);
    private readonly AbboHistory _abbos = new();
    private (long Seq, byte[] State)? _checkpoint;
    private Playback? _playback;
    private long? _shown;
    private VersionedMarket _market = new();
    private string? _input;
    private List<string> _events = [];

    public async Task<Screen> ShowAsync(ScreenQuery query, CancellationToken cancellation)
    {
        await _mutex.WaitAsync(cancellation);
        try
        {
            var (seq, trade) = TargetOf(query, cancellation);
            if (query.Time is { } time)
                seq = LastInputBy(time + Millisecond, seq, cancellation);
            var exchange = MoveTo(seq, cancellation).State.Exchange;
            _shown = exchange.Seq;
            return Read(trade is null ? query : query with { Series = trade.Series }, exchange);
        }
        catch (Exception failure) when (failure is not RefusalException)
        {
            Close();
            throw;
        }
        finally
        {
            _mutex.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _mutex.WaitAsync();
        Close();
        _mutex.Release();
    }

    /// <summary>With no target the cursor stays where it is. At first it goes to the end, or <see cref="FarAhead"/> inputs in.</summary>
    private (long Seq, Print? Trade) TargetOf(ScreenQuery query, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            lock (index.SyncRoot)
            {
                var isThereMore = index.Extend();
                var trade = query.Trade is { } number ? index.Tape.Find(number) : null;
                var isBeyond = query.Trade is not null ? trade is null
                    : query.Time is { } wanted ? index.LastTime < wanted + Millisecond
                    : index.Last < (query.Seq ?? _shown ?? index.First + FarAhead);
                if (isThereMore && isBeyond)
                    continue;
                if (query.Trade is not null && trade is null)
                    throw RefusalException.NotFound($"trade {query.Trade} is not among this journal's latest {index.Tape.Prints.Count}");

                var seq = query.Time is { } time ? index.InputBefore(time) : trade?.Seq ?? query.Seq ?? _shown ?? index.Last;
                return (Math.Clamp(seq, index.First, index.Last), trade);
            }
        }
    }

    /// <summary>Plays up to the last input before a time, and returns its number.</summary>
    private long LastInputBy(Timestamp end, long from, CancellationToken cancellation)
    {
        var playback = MoveTo(_playback is { } here && here.Seq > from && here.State.Exchange.Now < end ? here.Seq : from, cancellation);
        var start = playback.Seq;
        while (playback.Seq < index.Last && playback.TryPeek(out var next) && next.Time < end && Step(playback))
            cancellation.ThrowIfCancellationRequested();
        if (playback.Seq > start)
            ReadMarket(playback);
        return playback.Seq;
    }

    private Playback MoveTo(long seq, CancellationToken cancellation)
    {
        if (_playback?.Seq == seq)
            return _playback;

        var playback = _playback = StartFor(seq);
        (_input, _events) = (null, []);
        if (seq - playback.Seq > CheckpointDistance)
        {
            PlayThrough(playback, seq - CheckpointDistance, cancellation);
            using var saved = new MemoryStream();
            playback.State.Save(saved);
            _checkpoint = (playback.Seq, saved.ToArray());
        }

        PlayThrough(playback, seq - 1, cancellation);
        if (playback.Seq < seq)
            Step(playback);
        ReadMarket(playback);
        return playback;
    }

    private Playback StartFor(long seq)
    {
        if (_playback is { } here && here.Seq < seq && seq - here.Seq < FarAhead)
            return here;

        var reached = _playback?.Seq ?? 0;
        Close();
        var playback = _checkpoint is var (at, state) && at < seq && seq - at < FarAhead
            ? Playback.From(index.Folder, RecordedExchange.Load(new MemoryStream(state)))
            : seq == index.First ? Playback.FromStart(index.Folder) : Playback.BeforeInput(index.Folder, seq);
        _abbos.ForgetAfter(playback.Seq <= reached ? playback.Seq : 0);
        return playback;
    }

    private void PlayThrough(Playback playback, long seq, CancellationToken cancellation)
    {
        while (playback.Seq < seq && playback.Next(seq - playback.Seq))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var record in new EventReader(playback.Events))
                _abbos.Apply(record);
        }
    }

    private bool Step(Playback playback)
    {
        if (!playback.Next(1))
            return false;
        (_input, _events) = (new CommandRecord(playback.Commands).ToString(), []);
        foreach (var record in new EventReader(playback.Events))
        {
            _abbos.Apply(record);
            if (_events.Count <= MostEvents)
                _events.Add(_events.Count < MostEvents ? MessageText.FieldsOf(record) : "… and more: `ante replay` prints them all");
        }

        return true;
    }

    private void ReadMarket(Playback playback)
    {
        var rows = new EventBuffer();
        playback.State.Exchange.Views.Market(rows);
        _market = new VersionedMarket();
        foreach (var row in rows)
            _market.Apply(row);
    }

    private Screen Read(ScreenQuery query, Exchange exchange)
    {
        var rows = new EventBuffer();
        var depth = exchange.Views.Series(query.Series, rows) ? Depth.Of(rows.Bytes.Pick(_ => true, row => row.ToObject())) : null;

        lock (index.SyncRoot)
        {
            var (before, after) = index.Tape.Around(query.WantsClassTape ? default : query.Series, exchange.Seq);
            return new MarketScreen(_market, index.Tape, _abbos, exchange.Seq).Read(query, depth, exchange.Now) with
            {
                Problem = index.Damage,
                Replay = new ReplayPanel(
                    index.First, index.Last, exchange.Seq, _input, _events, before?.Trade, after?.Trade, index.Activity()),
            };
        }
    }

    private void Close()
    {
        _playback?.Dispose();
        _playback = null;
    }
}
