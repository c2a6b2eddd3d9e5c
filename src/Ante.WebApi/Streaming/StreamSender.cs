using System.Threading.Channels;

namespace Ante.WebApi;

/// <summary>
/// Sends a stream its snapshots, its events, and the answers to its messages. Views are asked for on the session's logins, not on the
/// stream's own: there they would come after every event that a slow reader is behind by.
/// </summary>
internal sealed class StreamSender(WebSession session, StreamStart start, StreamOutput output, ChannelReader<StreamRequest> requests)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(1);

    /// <summary>No event marks the end of catching up, so until then the feeds are looked at this often.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromMilliseconds(10);

    public static void CheckCount(int subscriptions, WebSession session)
    {
        if (subscriptions > session.Options.Subscriptions)
            throw RefusalException.Malformed($"a stream may follow at most {session.Options.Subscriptions} classes and series");
    }

    /// <summary>Ends only by an exception: the cancellation, or what ended the socket or a login.</summary>
    public async Task RunAsync(CancellationToken ending)
    {
        var feeds = start.Feeds;
        foreach (var (partition, rows) in start.Snapshots.Index())
        {
            await output.AddAsync(rows, partition);
            rows.Clear();
        }

        var (progressDue, nextRequest) = (Task.Delay(ProgressInterval, ending), Task.CompletedTask);
        while (true)
        {
            ending.ThrowIfCancellationRequested();
            if (requests.TryRead(out var request))
                await AnswerAsync(request, ending);

            var isIdle = request is null;
            foreach (var feed in feeds)
            {
                isIdle &= feed.Drain(output);
                if (progressDue.IsCompleted)
                    feed.AddProgress(output);
                await output.SendAsync();
            }

            progressDue = progressDue.IsCompleted ? Task.Delay(ProgressInterval, ending) : progressDue;
            nextRequest = nextRequest.IsCompleted ? requests.WaitToReadAsync(ending).AsTask() : nextRequest;
            var timer = Array.TrueForAll(feeds, feed => feed.IsSynced) ? progressDue : Task.Delay(SyncInterval, ending);
            var wait = isIdle ? Task.WhenAny([timer, nextRequest, .. feeds.Select(feed => feed.More)]) : Task.CompletedTask;
            await wait.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
    }

    private async Task AnswerAsync(StreamRequest request, CancellationToken ending)
    {
        try
        {
            switch (request)
            {
                case StreamRequest.Subscribe subscribe:
                    foreach (var (partition, rows) in (await SubscribeAsync(subscribe.Subjects, ending)).Index())
                        await output.AddAsync(rows, partition);
                    output.AddAnswer(Notices.Subscribed, request.Number);
                    break;
                case StreamRequest.Unsubscribe unsubscribe:
                    Array.ForEach(start.Feeds, feed => feed.Filter.Remove(unsubscribe.Subjects));
                    output.AddAnswer(Notices.Unsubscribed, request.Number);
                    break;
                case StreamRequest.Refused refused:
                    output.AddAnswer(Notices.Error, request.Number, refused.Refusal);
                    break;
            }
        }
        catch (RefusalException refusal)
        {
            output.AddAnswer(Notices.Error, request.Number, refusal);
        }
    }

    private async Task<List<ExchangeEvent>[]> SubscribeAsync(List<Subject> subjects, CancellationToken ending)
    {
        CheckCount(start.Feeds[0].Filter.CountWith(subjects), session);
        using var turn = await session.TakeViewTurnAsync(ending);
        var markets = await MarketViews.ReadAsync(session, subjects, start.WithDepth, ending);
        return [.. start.Feeds.Zip(markets, (feed, market) => feed.Filter.Subscribe(subjects, market))];
    }
}
