using Ante.Client;

namespace Ante.Gateway;

/// <summary>Delivers a session's commands to one partition, and that partition's events to the session, each exactly once.</summary>
internal sealed class PartitionConnection(int index, ExchangeClient client, SessionStore store, MessageSender sender)
{
    /// <summary>More than a cycle's requests usually cause, so that those in flight stay few, and in the processor's cache.</summary>
    private const int EventsPerCycle = 1024;

    private readonly Queue<(Request Request, RequestPart Part)> _inFlight = [];
    private readonly Queue<(uint Through, Task Taken)> _batches = [];
    private readonly CommandBuffer _queued = new();
    private readonly uint _takenAtLogin = client.LastInput;
    private uint _lastInput = client.LastInput;
    private uint _acknowledged = client.LastInput;
    private Task<bool>? _nextEvents;

    /// <summary>The command whose events are being delivered.</summary>
    private (Request Request, RequestPart Part)? _current;

    public int InFlight => _inFlight.Count;

    /// <summary>Whether commands wait for a commit.</summary>
    public bool HasQueued => !_queued.Bytes.IsEmpty;

    public bool HasCaughtUp => Progress.NextEvent >= client.FirstNewEvent;

    /// <summary>False while the exchange has commands of this session's that the log has lost and that have not been met again.</summary>
    public bool KnowsAllInputs => HasCaughtUp || (int)(Progress.LastInput - _takenAtLogin) >= 0;

    private PartitionProgress Progress => store.Progress.Partitions[index];

    private bool IsLead => store.Progress.Lead == index;

    /// <summary>Numbers a command. <see cref="Release"/> sends it after that number has been committed.</summary>
    public void Enqueue(Request request, RequestPart part)
    {
        Progress.LastInput = part.Input = ++_lastInput;
        _queued.Copy(new CommandRecord(part.Command));
        _inFlight.Enqueue((request, part));
        TakeLead();
    }

    /// <summary>Numbers that never reached the daemon will be used again.</summary>
    public void ForgetUnsentNumbers() =>
        Progress.LastInput = (int)(Progress.LastInput - _takenAtLogin) > 0 ? _takenAtLogin : Progress.LastInput;

    public bool HasTaken(RequestPart part) => (int)(part.Input - _takenAtLogin) <= 0;

    /// <summary>Takes up a command from before this logon that the daemon has. The events being replayed will answer it.</summary>
    public void Await(Request request, RequestPart part)
    {
        if (part.IsNoted)
            _current = (request, part);
        else
            _inFlight.Enqueue((request, part));
    }

    /// <summary>Marks the reports of all that happened before this logon as ones that the client may have had.</summary>
    public void DoubtHistory() => Progress.InDoubtBefore = client.FirstNewEvent;

    public void Release()
    {
        if (!HasQueued)
            return;
        _batches.Enqueue((_lastInput, SendAsync()));
        _queued.Clear();

        // This fails if the login has ended. Poll reports that, and the commands stay in the store for the next logon.
        async Task SendAsync() => await client.SendBatchAsync(_queued);
    }

    /// <summary>Handles a bounded number of the events that have arrived.</summary>
    /// <exception cref="ExchangeLostException">The daemon is lost for good, or has ended the login.</exception>
    public void Poll(ISessionHandler handler)
    {
        var nextOut = store.Progress.NextOut;
        (sender.IsRepeatable, sender.IsInDoubt) = (true, Progress.NextEvent <= Progress.InDoubtBefore);
        var isDrained = Drain(handler);
        (sender.IsRepeatable, sender.IsInDoubt) = (false, false);
        if (_current is var (request, _))
            store.Requests.Put(request.Key, request);
        if (store.Progress.NextOut != nextOut)
            TakeLead();
        if (isDrained)
            ExchangeConnections.ThrowIfEnded(client);
    }

    /// <summary>Adds the tasks that complete when <see cref="Poll"/> has more to do.</summary>
    public void AddWaits(List<Task> waits)
    {
        waits.Add(_nextEvents is { IsCompleted: false } ? _nextEvents : _nextEvents = client.Events.WaitToReadAsync().AsTask());
        if (_batches.TryPeek(out var batch))
            waits.Add(batch.Taken);
    }

    public void Complete(Request request, RequestPart part, ISessionHandler handler)
    {
        part.IsDone = true;
        TakeLead();
        if (++request.PartsDone < request.Parts.Count)
        {
            store.Requests.Put(request.Key, request);
            return;
        }

        store.Requests.Remove(request.Key);
        handler.OnCompleted(request);
    }

    /// <summary>No journal tells in which order two partitions' events were handled, so the log is synced at each change.</summary>
    private void TakeLead() => (store.MustSync, store.Progress.Lead) = (store.MustSync || !IsLead, index);

    /// <summary>Returns false if more events may be waiting.</summary>
    private bool Drain(ISessionHandler handler)
    {
        // Read both counters before the events. Then, once the channel is empty, every event that they cover has been handled.
        var reached = client.NextEvent;
        while (_batches.TryPeek(out var batch) && batch.Taken.IsCompletedSuccessfully)
            _acknowledged = _batches.Dequeue().Through;

        var isDrained = false;
        for (var count = 0; count < EventsPerCycle && !isDrained; count++)
        {
            isDrained = !client.Events.TryRead(out var received);
            if (received?.N >= Progress.NextEvent)
                Deliver(received, handler);
        }

        if (isDrained)
            Progress.NextEvent = Math.Max(Progress.NextEvent, reached);
        if (HasCaughtUp)
            CompleteThrough(isDrained ? _acknowledged : _takenAtLogin, handler);
        return isDrained;
    }

    private void Deliver(ExchangeEvent received, ISessionHandler handler)
    {
        // A request is completed before any later event, so that its last message has the same place whenever the events are read.
        if (_current is var (_, current) && received.Input != current.Input)
            CompleteThrough(current.Input, handler);

        (Progress.NextEvent, sender.IsInDoubt) = (received.N + 1, received.N < Progress.InDoubtBefore);
        if (received.Input is { } input && _current is null)
        {
            // Events before the command's `noted` come from timers, not from the command.
            CompleteThrough(input - 1, handler);
            if (received.Kind == EventKind.Noted)
                Begin(received.Record, input, handler);
        }

        handler.OnEvent(new EventContext(index, received, _current?.Request, _current?.Part));
    }

    private void Begin(EventRecord noted, uint input, ISessionHandler handler)
    {
        // A `noted` with another ref means that a gateway with another store used this login and this input number.
        if (!_inFlight.TryPeek(out var oldest) || oldest.Part.Input != input)
            _current = Recover(noted, input, handler);
        else if (noted.Text == FieldValues.ToText(oldest.Request.Id))
            _current = _inFlight.Dequeue();

        if (_current is not var (request, part))
            return;
        (part.IsNoted, request.TakenAt) = (true, noted.Time);
        TakeLead();
    }

    /// <summary>Takes up a command that the log has lost, from its memo.</summary>
    private (Request, RequestPart)? Recover(EventRecord noted, uint input, ISessionHandler handler)
    {
        var progress = store.Progress;
        if ((int)(input - Progress.LastInput) > 0)
            Progress.LastInput = input;
        if (RequestMemo.Read(noted, store.Codec) is not { Request: var request } memo || !progress.TryClaim(request.Number))
            return null;

        // What is in doubt is from before the last reset, though a gateway that went on from a backup may have counted as many resets.
        (request.Time, request.Resets) = (SessionStore.Now, noted.N < Progress.InDoubtBefore ? progress.Resets - 1 : memo.Resets);
        if (request.Resets == progress.Resets)
            progress.NextIn = Math.Max(progress.NextIn, memo.MessageNumber + 1);
        request.Parts.Add(new RequestPart { Partition = index, Input = input });
        handler.OnRecovered(request, memo.NewOrder);
        return (request, request.Parts[0]);
    }

    private void CompleteThrough(uint input, ISessionHandler handler)
    {
        if (_current is var (request, part) && (int)(part.Input - input) <= 0)
        {
            _current = null;
            Complete(request, part, handler);
        }

        while (_inFlight.TryPeek(out var oldest) && (int)(oldest.Part.Input - input) <= 0)
        {
            _inFlight.Dequeue();
            (oldest.Request.Rejection, store.MustSync) = (Rejection.NotTaken, true);
            Complete(oldest.Request, oldest.Part, handler);
        }
    }
}
