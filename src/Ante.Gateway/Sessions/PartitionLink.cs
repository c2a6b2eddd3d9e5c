using Ante.Client;
using Ante.Gateway.Fix;
using Ante.Gateway.Storage;
using Ante.Gateway.Trading;
using Ante.Messages;

namespace Ante.Gateway.Sessions;

/// <summary>A session's commands to one partition and the events from it, each exactly once.</summary>
internal sealed class PartitionLink(int index, ExchangeClient client, Ledger ledger)
{
    private const int EventsInTurn = 256;

    private readonly Queue<(Request Request, Part Part)> _unsettled = [];
    private readonly Queue<(uint Through, Task Taken)> _batches = [];
    private readonly CommandBuffer _held = new();
    private uint _lastInput = client.LastInput;
    private uint _taken = client.LastInput;
    private Task<bool>? _arriving;

    public int Unsettled => _unsettled.Count;

    /// <summary>Whether commands wait for a commit.</summary>
    public bool IsHolding => !_held.Bytes.IsEmpty;

    public bool HasCaughtUp => NextEvent >= client.FirstNewEvent;

    private long NextEvent
    {
        get => ledger.Position.NextEvent[index];
        set => ledger.Position.NextEvent[index] = value;
    }

    /// <summary>Numbers a command. It goes out at <see cref="Release"/>, when its number is on disk.</summary>
    public void Hold(Request request, Part part)
    {
        part.Input = ++_lastInput;
        _held.Copy(new CommandRecord(part.Command));
        _unsettled.Enqueue((request, part));
    }

    /// <summary>Carries on with a command from before this logon. Those that the daemon has are answered by its history.</summary>
    public void Resume(Request request, Part part, bool isStale, IDesk desk)
    {
        ledger.Requests.Put(request.Key, request);
        if ((int)(part.Input - _taken) <= 0)
        {
            _unsettled.Enqueue((request, part));
        }
        else if (isStale)
        {
            request.Refusal = Refusal.Stale;
            Settle(request, part, desk);
        }
        else
        {
            Hold(request, part);
        }
    }

    public void Release()
    {
        if (!IsHolding)
            return;
        _batches.Enqueue((_lastInput, SendAsync()));
        _held.Clear();

        // A client that has ended throws. Pump reports that, and the commands stay on disk for the next logon.
        async Task SendAsync() => await client.SendBatchAsync(_held);
    }

    /// <summary>Deals with some of the events that have arrived.</summary>
    /// <exception cref="ExchangeLostException">The daemon is lost for good, or has ended the login.</exception>
    public void Pump(IDesk desk)
    {
        // Both are read first: they vouch only for the events that were in the channel by then.
        var reached = client.NextEvent;
        while (_batches.TryPeek(out var batch) && batch.Taken.IsCompletedSuccessfully)
            _taken = _batches.Dequeue().Through;

        for (var count = 0; count < EventsInTurn; count++)
        {
            if (!client.Events.TryRead(out var received))
            {
                NextEvent = Math.Max(NextEvent, reached);
                if (HasCaughtUp)
                    SettleThrough(_taken, desk);
                ExchangeLinks.ThrowIfEnded(client);
                return;
            }

            if (received.N >= NextEvent)
                Deliver(received, desk);
        }
    }

    /// <summary>Adds what completes when <see cref="Pump"/> has more to do.</summary>
    public void AddWaits(List<Task> waits)
    {
        waits.Add(_arriving is { IsCompleted: false } ? _arriving : _arriving = client.Events.WaitToReadAsync().AsTask());
        if (_batches.TryPeek(out var batch))
            waits.Add(batch.Taken);
    }

    private void Deliver(ExchangeEvent received, IDesk desk)
    {
        NextEvent = received.N + 1;
        var arrival = new Arrival(index, received);
        if (received.Input is { } input)
        {
            SettleThrough(input - 1, desk);
            if (_unsettled.TryPeek(out var oldest) && oldest.Part.Input == input)
            {
                // Timers that fell due come before the note, and are not the command's doing. Another's note means that a second
                // gateway has used the login, and this number with it.
                if (received.Kind == EventKind.Noted)
                    oldest.Part.IsNoted = received.Record.Text == FixFields.ToText(oldest.Request.Id);
                if (oldest.Part.IsNoted)
                    arrival = arrival with { Request = ledger.Requests.Put(oldest.Request.Key, oldest.Request), Part = oldest.Part };
            }
        }

        desk.OnEvent(arrival);
    }

    private void SettleThrough(uint input, IDesk desk)
    {
        while (_unsettled.TryPeek(out var oldest) && (int)(oldest.Part.Input - input) <= 0)
        {
            _unsettled.Dequeue();
            if (!oldest.Part.IsNoted)
                oldest.Request.Refusal = Refusal.NotTaken;
            Settle(oldest.Request, oldest.Part, desk);
        }
    }

    private void Settle(Request request, Part part, IDesk desk)
    {
        part.IsDone = true;
        ledger.Requests.Put(request.Key, request);
        if (++request.PartsDone < request.Parts.Count)
            return;

        ledger.Requests.Remove(request.Key);
        desk.Finish(request);
    }
}
