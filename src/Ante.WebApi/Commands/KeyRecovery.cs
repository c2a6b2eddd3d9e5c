namespace Ante.WebApi;

/// <summary>Fills a partition's table of keys from the events that the gateway's stream of inputs has caused, oldest first.</summary>
internal sealed class KeyRecovery(KeyTable table, int partition)
{
    private readonly List<(uint Offset, ExchangeEvent Event)> _events = [];
    private KeyNote? _note;
    private uint _firstInput;

    public bool Take(ExchangeEvent caused)
    {
        var input = caused.Input!.Value;
        if (KeyNote.Read(caused.Record) is { } next)
        {
            EndBefore(input);
            (_note, _firstInput) = (next, input + 1);
        }
        else if (input - _firstInput < _note?.Indexes.Length)
        {
            _events.Add((input - _firstInput, caused));
        }

        return true;
    }

    /// <summary>The exchange has those of the last note's commands whose numbers come before this one. A crash lost any others.</summary>
    public void EndBefore(uint input)
    {
        if (_note is not { } note)
            return;

        var taken = (int)Math.Min(input - _firstInput, note.Indexes.Length);
        var replies = _events.Where(it => it.Offset < taken).Select(it => new Reply(note.Indexes[it.Offset], partition, it.Event));
        table.Add(note with { Indexes = note.Indexes[..taken] }, Task.FromResult(replies.ToList()));
        _events.Clear();
    }
}
