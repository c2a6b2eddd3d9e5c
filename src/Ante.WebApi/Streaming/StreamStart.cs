namespace Ante.WebApi;

/// <summary>All that a stream needs before its WebSocket is accepted, so that a mistake in its address gets an HTTP status.</summary>
/// <param name="Venue">The stream's own logins. When they end, the exchange pulls what was sent on the stream.</param>
/// <param name="Feeds">One for each partition.</param>
/// <param name="Snapshots">The rows to send first, for each partition.</param>
/// <param name="WithDepth">Whether its subscriptions include depth.</param>
internal sealed record StreamStart(VenueClient Venue, PartitionFeed[] Feeds, List<ExchangeEvent>[] Snapshots, bool WithDepth)
{
    public static async Task<StreamStart> OpenAsync(ApiCall call)
    {
        var (session, aborted) = (call.Session, call.Http.RequestAborted);
        var (subjects, from, withDepth) = (call.Query.Subjects(), call.Query.From(session.Partitions), call.Query.WantsDepth());
        EventFilter[] filters = [.. session.Logins.Select(_ => new EventFilter(session.Member))];
        StreamSender.CheckCount(filters[0].CountWith(subjects), session);

        using var turn = await session.TakeViewTurnAsync(aborted);
        var (firsts, snapshots) = from is null ? await SubscribeAsync() : await ResumeAsync();
        var follow = withDepth ? Follow.All | Follow.Depth : Follow.All;
        List<ClientOptions> logins = [.. session.Logins.Zip(firsts, (login, first) => login with { Follow = follow, FromEvent = first })];
        var venue = await session.WithinTimeAsync(deadline => VenueClient.ConnectAsync(logins, deadline), aborted);
        var feeds = venue.Partitions.Select((client, partition) => new PartitionFeed(
            partition, client, filters[partition], firsts[partition], syncedAt: from is null ? firsts[partition] : client.FirstNewEvent));
        return new StreamStart(venue, [.. feeds], snapshots, withDepth);

        async Task<(long[], List<ExchangeEvent>[])> SubscribeAsync()
        {
            // The member's own view is the earlier, so its events are followed from there and the market's from the later one.
            var own = await session.ViewAsync(View.Orders(), aborted);
            var markets = await MarketViews.ReadAsync(session, subjects, withDepth, aborted);
            var rows = filters.Select((filter, at) => filter.Subscribe(subjects, markets[at]).Concat(own[at].Rows).ToList());
            return (Array.ConvertAll(own, picture => picture.NextEvent), [.. rows]);
        }

        async Task<(long[], List<ExchangeEvent>[])> ResumeAsync()
        {
            foreach (var (filter, market) in filters.Zip(await session.ViewAsync(View.Market, aborted)))
                filter.Resume(subjects, market);
            return (from, []);
        }
    }
}
