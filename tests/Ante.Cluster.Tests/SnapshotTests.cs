using Ante.Server;

namespace Ante.Cluster.Tests;

public sealed class SnapshotTests : OneServerTest
{
    [Needs(NatsServers.Program)]
    public async Task New_and_stale_standbys_start_from_the_snapshot_once_the_stream_is_purged()
    {
        var primary = await StartPrimaryAsync("primary");
        RecordAlone("stale", Node.Members(0, 3));
        for (var seq = 10; seq <= 20; seq += 10)
        {
            primary.Commit(Node.Members(seq - 10, 10));
            primary.Term.Recorder.BeginSnapshot();
            await primary.LogsAsync($"Shared the snapshot at input {seq}");
        }

        await Eventually.TrueAsync(async () => (await JetStream.GetStreamAsync("ANTE_JOURNAL_p")).Info.State.FirstSeq > 1);
        primary.Commit(Node.Members(20, 5));

        foreach (var standby in new[] { Start("new"), Start("stale") })
        {
            await standby.FollowsThroughAsync(25);
            Assert.Equal(21, standby.Folder.RequireJournal().FirstSeq);
            Assert.Equal(primary.State, Node.Replay(standby.Folder.Path));
        }
    }

    [Needs(NatsServers.Program)]
    public async Task A_standby_that_starts_from_a_snapshot_takes_over_with_the_positions_from_before_it()
    {
        RecordAlone("founder", Trading.Venue);
        RecordAlone("founder", Trading.Orders(1, 3));
        var founder = Start("founder");
        await founder.PrimaryAsync();
        await founder.LogsAsync("Shared the snapshot at input 12");
        var standby = Start("standby");
        founder.Commit(Trading.Orders(4, 2));
        await standby.FollowsThroughAsync(14);

        await founder.DisposeAsync();
        await standby.PrimaryAsync();

        var positions = standby.Term.Recorder.State.Positions;
        Assert.Equal(13, standby.Folder.RequireJournal().FirstSeq);
        Assert.Equal(["A.CO 5 1100.00", "SPEC -5 -1100.00"], positions.All().Select(it => $"{it.Member} {it.Qty} {it.Cost}").Order());
        Assert.Null(positions.Since);
    }

    [Needs(NatsServers.Program)]
    public Task A_shared_snapshot_that_nats_has_lost_is_shared_again() =>
        SharesAgainAfterAsync(async () => await JetStream.DeleteStreamAsync("OBJ_ANTE_SNAPSHOTS_p"));

    [Needs(NatsServers.Program)]
    public Task If_nats_loses_inputs_after_the_shared_snapshot_a_later_one_is_shared() =>
        SharesAgainAfterAsync(async () => await JetStream.PurgeStreamAsync("ANTE_JOURNAL_p", new() { Keep = 1 }));

    [Needs(NatsServers.Program)]
    public async Task A_venue_that_ran_alone_brings_its_history_to_an_empty_stream()
    {
        RecordAlone("founder", Node.Members(0, 7));
        var founder = Start("founder");
        await founder.PrimaryAsync();
        var standby = Start("standby");
        await founder.LogsAsync("Shared the snapshot at input 7");
        founder.Commit(Node.Members(7, 2));

        await standby.FollowsThroughAsync(9);

        Assert.Equal(founder.State, Node.Replay(standby.Folder.Path));
    }

    [Needs(NatsServers.Program)]
    public async Task A_snapshot_is_shared_in_messages_that_fit_the_servers_limit()
    {
        RecordAlone("founder", Node.Members(0, 15000));
        var founder = Start("founder");

        await founder.LogsAsync("Shared the snapshot at input 15000");

        Assert.True(founder.Folder.Snapshots.LengthOf(15000) > MaxPayload);
    }

    [Needs(NatsServers.Program)]
    public async Task Inputs_that_nats_has_lost_come_back_from_the_primarys_disk()
    {
        var primary = await StartPrimaryAsync("primary");
        primary.Commit(Node.Members(0, 6));
        var state = primary.State;
        await primary.DisposeAsync();
        Nats.Kill(0);
        Directory.Delete(Nats.StoreOf(0), recursive: true);
        await Nats.RestartAsync(0);

        var again = Start("primary");
        await again.PrimaryAsync();

        Assert.Equal(state, again.State);
        Assert.Contains("The stream ended at input 0: going on from this folder's 6", again.Log);
    }

    [Needs(NatsServers.Program)]
    public async Task A_standby_that_lacks_a_few_of_the_inputs_that_nats_has_lost_keeps_its_journal()
    {
        await (await StartPrimaryAsync("primary")).DisposeAsync();
        RecordAlone("primary", Node.Members(0, 5000));
        RecordAlone("near", Node.Members(0, 4990));
        RecordAlone("far", Node.Members(0, 10));

        var primary = Start("primary");
        await primary.PrimaryAsync();

        foreach (var (standby, firstSeq) in new[] { (Start("near"), 1), (Start("far"), 5001) })
        {
            await standby.FollowsThroughAsync(5000);
            Assert.Equal((firstSeq, primary.State), (standby.Folder.RequireJournal().FirstSeq, Node.Replay(standby.Folder.Path)));
        }
    }

    [Needs(NatsServers.Program)]
    public async Task Of_two_folders_that_are_ahead_of_the_stream_the_longer_takes_over()
    {
        RecordAlone("short", Node.Members(0, 5));
        RecordAlone("long", Node.Members(0, 8));
        var shorter = Start("short");
        await shorter.PrimaryAsync();

        var longer = Start("long");
        await longer.PrimaryAsync();

        Assert.Equal(8, longer.State.Seq);
        Assert.Throws<TermEndedException>(() => shorter.Commit(Node.Members(100, 1)));
    }

    [Needs(NatsServers.Program)]
    public async Task An_append_that_nats_brings_back_from_an_earlier_term_is_passed_over()
    {
        var node = await StartPrimaryAsync("node");
        node.Commit(Node.Members(0, 6));
        var state = node.State;
        var inputs = Node.Members(100, 9).Bytes.ToArray();
        var ghost = new EntryHeader { TermNumber = 1, Count = 9, Reached = new HistoryPoint(9, 1234), InputBytes = inputs.Length };
        await JetStream.PublishAsync<byte[]>("ante.p.journal", [.. JournalStream.Encode(ghost), .. inputs]);

        node.Rejoin();
        await node.PrimaryAsync();

        Assert.Equal(state, node.State);
    }

    private async Task SharesAgainAfterAsync(Func<Task> lose)
    {
        RecordAlone("primary", Node.Members(0, 7));
        var primary = Start("primary");
        await primary.LogsAsync("Shared the snapshot at input 7");
        await primary.PrimaryAsync();
        primary.Commit(Node.Members(7, 1));
        primary.Commit(Node.Members(8, 1));

        await lose();

        await primary.LogsAsync("Shared the snapshot at input 9");
        primary.Commit(Node.Members(9, 1));
        await Start("standby").FollowsThroughAsync(10);
        Assert.Equal(primary.State, Node.Replay(Temp.PathOf("standby")));
    }
}
