using Ante.Client;
using Ante.Market;

namespace Ante.Gateway;

/// <summary>
/// Loads a class's depth when a request first asks for it. A large venue's takes many seconds at the daemon's rate for views, and most
/// sessions want little or none. Until then the market holds only those of the class's prices that events have changed.
/// </summary>
internal sealed class DepthLoader(MarketState market)
{
    /// <summary>The classes that had depth before the session followed them, with their partitions.</summary>
    private readonly Dictionary<Name, int> _unloaded = [];

    private readonly Queue<Name> _needed = [];
    private FixMessage? _request;
    private int _partition;

    /// <summary>The view that has been asked for, until it is applied.</summary>
    public Task<Picture>? View { get; private set; }

    /// <summary>Takes a row of a partition's view of the market.</summary>
    public void Note(int partition, EventRecord row)
    {
        if (row.Is(out ClassSettings settings) && settings.Depth > 0)
            _unloaded[settings.Class] = partition;
    }

    /// <summary>Whether the market has all the depth that a request asks for. If not, a view has been asked for.</summary>
    public bool IsReadyFor(FixMessage request, IReadOnlyList<ExchangeClient> clients, CancellationToken closing)
    {
        if (request != _request && _unloaded.Count > 0)
            NoteClassesOf(_request = request);
        while (View is null && _needed.TryDequeue(out var name))
        {
            if (_unloaded.Remove(name, out var partition))
                (_partition, View) = (partition, clients[partition].ViewAsync(Client.View.DepthOfClass(name), closing));
        }

        return View is null;
    }

    /// <summary>Whether an event must wait, because the view may be of an earlier moment.</summary>
    public bool HoldsBack(int partition, ExchangeEvent next) =>
        View is not null && partition == _partition && !(View.IsCompletedSuccessfully && next.N < View.Result.NextEvent);

    /// <summary>Applies the view if it has come, and every event that it shows has been read. Those arrive before it.</summary>
    /// <exception cref="ExchangeLostException">The view cannot be had.</exception>
    public void TryApply(IReadOnlyList<ExchangeClient> clients)
    {
        if (View is not { IsCompleted: true })
            return;
        if (!View.IsCompletedSuccessfully)
            throw new ExchangeLostException(View.Exception?.InnerException);
        if (clients[_partition].Events.TryPeek(out var next) && next.N < View.Result.NextEvent)
            return;

        View.Result.RawRows.ForEach(row => market.Apply(new EventRecord(row)));
        View = null;
    }

    private void NoteClassesOf(FixMessage request)
    {
        if (FixFields.TypeOf(request) != MsgType.MARKET_DATA_REQUEST || Subscription.LevelsOf(request) <= 1)
            return;

        try
        {
            foreach (var instrument in request.Entries(Tags.NoRelatedSym))
                _needed.Enqueue(market.SeriesNamedBy(instrument)[0].Class.Name);
        }
        catch (RejectException)
        {
            // The request is rejected at once, and says why.
            _needed.Clear();
        }
    }
}
