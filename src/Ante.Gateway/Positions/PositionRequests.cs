using Ante.Client;
using PosReqResult = QuickFix.Fields.PosReqResult;

namespace Ante.Gateway;

/// <summary>Answers a session's RequestForPositions in turn, from the daemons' views. The session goes on while one is awaited.</summary>
internal sealed class PositionRequests(IReadOnlyList<ExchangeClient> clients, MessageSender sender, CancellationToken stop)
{
    private const int MaxWaiting = 16;

    private readonly Queue<PositionQuery> _waiting = [];
    private Task<Picture[]>? _views;

    public void Handle(Fields request)
    {
        var query = PositionQuery.Of(request);
        try
        {
            if (PositionQuery.Unsupported(request) is { } cause)
                Refuse(query, PosReqResult.REQUEST_FOR_POSITION_NOT_SUPPORTED, cause);
            else if (_waiting.Count == MaxWaiting)
                Refuse(query, PosReqResult.OTHER, $"{MaxWaiting} requests for positions are waiting already");
            else
                _waiting.Enqueue(query.Choosing(request, isStaff: clients[0].Role is Role.Operator or Role.Official));
        }
        catch (RejectException rejected)
        {
            Refuse(query, PosReqResult.INVALID_OR_UNSUPPORTED_REQUEST, rejected.Rejection.Text);
        }
    }

    /// <summary>To be called once the session's commands have been sent, so that the views show them.</summary>
    public void Ask()
    {
        if (_views is null && _waiting.TryPeek(out var query))
            _views = AskAsync(View.Positions(query.Member));
    }

    /// <summary>An answer follows the reports of the fills that it counts.</summary>
    public void Poll()
    {
        if (_views is not { IsCompleted: true } views || (views.IsCompletedSuccessfully && HasEarlierEvents(views.Result)))
            return;

        var query = _waiting.Dequeue();
        _views = null;
        if (views.IsCompletedSuccessfully)
            sender.SendLong(new PositionReports(query, clients[0].Member).Answer(views.Result));
        else if (views.Exception?.InnerException is ArgumentException refusal)
            Refuse(query, PosReqResult.INVALID_OR_UNSUPPORTED_REQUEST, refusal.Message);
        else
            Refuse(query, PosReqResult.OTHER, "the exchange cannot be reached");
    }

    public void AddWaits(List<Task> waits)
    {
        if (_views is not null)
            waits.Add(_views);
    }

    private Task<Picture[]> AskAsync(View view) => Task.WhenAll(clients.Select(client => client.ViewAsync(view, stop)));

    private bool HasEarlierEvents(Picture[] views) =>
        clients.Zip(views).Any(pair => pair.First.Events.TryPeek(out var next) && next.N < pair.Second.NextEvent);

    private void Refuse(PositionQuery query, int result, string cause) =>
        sender.Send(new PositionReports(query, clients[0].Member).Refusal(result, FieldValues.FromText(cause)));
}
