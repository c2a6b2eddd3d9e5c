namespace Ante.Benchmarks.Rates;

/// <summary>Checks, outside the timed part, that the engine really did the work that it was timed on.</summary>
internal sealed class Audit
{
    private readonly Dictionary<long, long> _unfilledByTrade = [];
    private long _unanswered;
    private string? _problem;

    public long Events { get; private set; }

    public long Trades { get; private set; }

    public long Fills { get; private set; }

    /// <summary>The first thing that was wrong, or null. Only takes of the last five seconds may still wait for their fills.</summary>
    public string? Problem => _problem
        ?? (_unanswered != 0 ? $"{_unanswered} orders or quotes were not answered" : null)
        ?? (Trades == 0 ? "nothing traded" : null)
        ?? (_unfilledByTrade.Count > Trades / 10 ? $"the fills of {_unfilledByTrade.Count} trades do not add up" : null);

    public void Check(ReadOnlySpan<byte> commands, EventBuffer events)
    {
        foreach (var command in new CommandReader(commands))
        {
            _unanswered += command.Kind switch
            {
                CommandKind.Order or CommandKind.Quote => 1,
                CommandKind.MassQuote => command.List<Quote>().Length,
                _ => 0,
            };
        }

        foreach (var record in events)
        {
            Events++;
            if (!IsRight(record))
                _problem ??= record.ToString();
        }
    }

    private bool IsRight(EventRecord record)
    {
        switch (record.Kind)
        {
            case EventKind.Accepted or EventKind.Quoted:
                return --_unanswered >= 0;
            case EventKind.Rejected:
                // An order may trade before its cancel or replace arrives.
                return record.As<Rejected>().Reason == RejectReason.UnknownOrder;
            case EventKind.Abbo:
                return record.As<Abbo>().Ask.IsZero || record.As<Abbo>().Bid < record.As<Abbo>().Ask;
            case EventKind.Trade:
                Trades++;
                return _unfilledByTrade.TryAdd(record.As<Trade>().Number, 2 * record.As<Trade>().Qty.Contracts);
            case EventKind.Fill:
                Fills++;
                var fill = record.As<Fill>();
                var unfilled = _unfilledByTrade[fill.Trade] = _unfilledByTrade.GetValueOrDefault(fill.Trade) - fill.Qty.Contracts;
                return unfilled > 0 || (unfilled == 0 && _unfilledByTrade.Remove(fill.Trade));
            default:
                return true;
        }
    }
}
