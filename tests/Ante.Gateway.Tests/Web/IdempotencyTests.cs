using System.Net;
using Ante.Client;
using Ante.Messages;
using Ante.Recording;
using Ante.WebApi;
using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class IdempotencyTests
{
    /// <summary>It fills at once, so its id is free again and the exchange itself would take it twice.</summary>
    private static string Taking(int id, string series = Call) => Order(id, series == Call ? "2.2" : "3.2", series);

    [Fact]
    public async Task Retries_that_race_the_first_request_get_its_answer_and_trade_once()
    {
        await using var venue = await StartAsync();

        var answers = await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => venue.PostAsync("BRK", Taking(1), key: "k")));

        Assert.Equal(["accepted", "trade", "fill", "abbo"], answers[0].Kinds);
        Assert.All(answers, answer => Assert.Equal(answers[0].Text, answer.Text));
        Assert.Equal(answers[0].Text, (await venue.PostAsync("BRK", $" [{Taking(1).Replace("2.2", "2.20")}]", key: "k")).Text);
        var misused = await venue.PostAsync("BRK", Taking(2), key: "k");
        Assert.Equal((422, "this key was used for other commands; nothing was done"), misused.Refusal);
        Assert.Single((await venue.GetAsync("BRK", "v1/fills")).Rows);

        // A key is its login's own, and a request without one is sent each time.
        Assert.Equal(["fill BRK2"], (await venue.PostAsync("BRK2", Taking(1), key: "k")).Rows.Only("fill").Show("event", "member"));
        Assert.Contains("fill", (await venue.PostAsync("BRK", Taking(1))).Kinds);
        Assert.Equal(HttpStatusCode.BadRequest, (await venue.PostAsync("BRK", Taking(1), key: new string('k', 256))).Status);
    }

    [Fact]
    public async Task A_key_holds_over_restarts_of_the_gateway_and_the_daemon_and_over_a_second_gateway()
    {
        await using var venue = await StartAsync(options => options with { FewestEventsBack = 4 });
        var body = $$"""[{{Taking(1)[..^1]}},"ref":"mine","memo":"0A"}, {"command":"note"}, {"command":"cancel","id":5}]""";
        var first = await venue.PostAsync("BRK", body, key: "a");
        Assert.Equal(["noted mine 0A", "accepted", "trade", "fill", "abbo", "rejected"], first.Rows.Show("event", "ref", "memo"));
        await venue.Daemon.SendAsync(string.Concat(Enumerable.Repeat("underlying class=XYZ state=open price=51\n", 100)));

        await venue.Daemon.RestartAsync();
        await venue.RestartGatewayAsync();
        Assert.Equal(first.Text, (await venue.PostAsync("BRK", body, key: "a")).Text);

        await using var second = await WebApiServer.StartAsync(venue.Options);
        (string, string?)[] headers = [("Authorization", venue.AuthorizationOf("BRK")), ("Idempotency-Key", "b")];
        var there = await venue.SendAsync($"{second.Url}v1/commands", Taking(2), headers);
        Assert.Equal(there.Text, (await RetryAsync(() => venue.PostAsync("BRK", Taking(2), key: "b"))).Text);
        Assert.Equal(["1", "2"], (await venue.GetAsync("BRK", "v1/fills")).Rows.Show("id"));
    }

    [Fact]
    public async Task A_key_holds_when_its_commands_are_taken_but_the_answer_is_lost_with_the_daemons_address()
    {
        await using var venue = await StartAsync();
        var address = Wire.DaemonAddress.Read(venue.Daemon.Folder).Address;
        using var relay = new Relay(address);
        var partition = new ClientOptions { Addresses = [relay.Address, address], SilenceLimit = ChildProcess.Timeout };
        await using var gateway = await WebApiServer.StartAsync(venue.Options with { Partitions = [partition] });
        Task<Answer> PostAsync(int id) => venue.SendAsync(
            $"{gateway.Url}v1/commands", Taking(id), ("Authorization", venue.AuthorizationOf("BRK")), ("Idempotency-Key", $"{id}"));
        await PostAsync(1);

        var racing = Enumerable.Range(2, 49).Select(id => RetryAsync(() => PostAsync(id))).ToList();
        await Task.WhenAny(racing);
        relay.Dispose();

        Assert.All(await Task.WhenAll(racing), answer => Assert.Equal(["accepted", "trade", "fill", "abbo"], answer.Kinds));
        var fills = (await venue.GetAsync("BRK", "v1/fills")).Rows;
        Assert.Equal(Enumerable.Range(1, 50), fills.Select(fill => (int)fill.Number("id")).Order());
    }

    [Fact]
    public async Task Commands_that_the_daemon_is_slow_to_take_get_504_and_their_retry_gets_the_answer()
    {
        await using var venue = await StartAsync(options => options with { RequestTimeout = TimeSpan.FromMilliseconds(500) });
        venue.LoginOf("BRK");
        void SetRate(int? rate) => venue.Daemon.Daemon.Logins.Update(logins => logins.Select(login => login with { Rate = rate }));
        await RetryAsync(() => venue.PostAsync("BRK", """{"command":"note"}""", key: "opens the session"));
        var body = $"[{string.Join(',', Enumerable.Range(1, 90).Select(id => Taking(id)))}]";

        // The daemon stops reading a login that is over its rate, and takes up a new rate when that login next connects.
        SetRate(1);
        await venue.ConnectAsync("BRK", Follow.None);
        await Eventually.TrueAsync(async () => (await venue.PostAsync("BRK", body, key: "k")).Status == HttpStatusCode.GatewayTimeout);
        SetRate(null);
        await venue.ConnectAsync("BRK", Follow.None);
        var answer = await RetryAsync(() => venue.PostAsync("BRK", body, key: "k"));

        Assert.Equal(Enumerable.Range(1, 90), answer.Rows.Only("fill").Select(fill => (int)fill.Number("id")));
        Assert.Equal(["90"], (await venue.Daemon.Operator.ViewAsync(View.Positions("BRK"))).Rows
            .Select(row => row.Fields).OfType<Position>().Select(position => $"{position.Qty}"));
    }

    [Fact]
    public async Task A_gateway_that_was_cut_off_does_not_send_later_what_another_has_sent_meanwhile()
    {
        await using var venue = await StartAsync();
        var address = Wire.DaemonAddress.Read(venue.Daemon.Folder).Address;
        using var cable = new Cable(address);
        var partition = new ClientOptions { Addresses = [cable.Address], SilenceLimit = ChildProcess.Timeout };
        await using var cutOff = await WebApiServer.StartAsync(venue.Options with { Partitions = [partition] });
        Task<Answer> PostAsync(int id) => venue.SendAsync(
            $"{cutOff.Url}v1/commands", Taking(id), ("Authorization", venue.AuthorizationOf("BRK")), ("Idempotency-Key", $"{id}"));
        await PostAsync(1);

        cable.LosesCommands = true;
        var second = PostAsync(2);
        await Eventually.TrueAsync(() => cable.CommandWritesLost == 1);
        var third = PostAsync(3);
        await Eventually.TrueAsync(() => cable.CommandWritesLost == 2);
        cable.Unplug();
        await venue.PostAsync("BRK", Taking(3), key: "3");
        cable.Mend();

        Assert.All(await Task.WhenAll(second, third), answer => Assert.Equal(HttpStatusCode.GatewayTimeout, answer.Status));
        Assert.Equal(["2"], (await RetryAsync(() => PostAsync(2))).Rows.Only("fill").Show("id"));
        Assert.Equal(["3"], (await RetryAsync(() => PostAsync(3))).Rows.Only("fill").Show("id"));
        Assert.Equal(["1", "3", "2"], (await venue.GetAsync("BRK", "v1/fills")).Rows.Show("id"));
    }

    [Fact]
    public async Task A_retry_sends_only_the_rest_of_a_request_that_a_crash_cut_short()
    {
        await using var venue = await StartAsync();
        var (whole, sent) = (new List<Command>(), new CommandBuffer());
        foreach (var id in (ulong[])[1, 2, 3])
            whole.Add(new Command(new CommandBuffer().Add(new Order(id, Call, Side.Buy, 1, new Price(2.2m))).Bytes.ToArray(), null));
        new KeyNote(KeyNote.HashOf("k"), KeyNote.DigestOf(whole), [0, 1, 2]).AddTo(sent);
        sent.Copy(whole[0].Record);
        await (await venue.ConnectAsync("BRK", Follow.None, stream: KeyedCommands.Stream)).SendBatchAsync(sent);

        // This takes the numbers that the lost commands would have had.
        await venue.PostAsync("BRK", $"[{Taking(8)},{Taking(9)}]", key: "other");
        await venue.RestartGatewayAsync();
        var body = $"[{Taking(1)},{Taking(2)},{Taking(3)}]";
        var retry = await venue.PostAsync("BRK", body, key: "k");
        await venue.RestartGatewayAsync();

        Assert.Equal(["1", "2", "3"], retry.Rows.Only("fill").Show("id"));
        Assert.Equal(retry.Text, (await venue.PostAsync("BRK", body, key: "k")).Text);
        Assert.Equal(["1", "8", "9", "2", "3"], (await venue.GetAsync("BRK", "v1/fills")).Rows.Show("id"));
    }

    [Fact]
    public async Task Keys_and_fills_are_read_from_as_far_back_as_a_pruned_journal_goes()
    {
        await using var venue = await StartAsync(daemon: options => options with { SnapshotInterval = 10_000 });
        var filler = string.Concat(Enumerable.Repeat("underlying class=XYZ state=open price=51\n", 5000));
        var folder = new DataFolder(venue.Daemon.Folder);
        await venue.PostAsync("BRK", Taking(1), key: "pruned");
        while (Pruning.Plan(folder, keptSnapshots: 1).Segments.Count == 0)
            await venue.Daemon.SendAsync(filler);
        var pruning = Pruning.Plan(folder, keptSnapshots: 1);
        var kept = await venue.PostAsync("BRK", Taking(2), key: "kept");
        pruning.Remove();
        await venue.Daemon.RestartAsync();
        await venue.RestartGatewayAsync();

        Assert.Equal(kept.Text, (await venue.PostAsync("BRK", Taking(2), key: "kept")).Text);
        Assert.Equal(["2"], (await venue.GetAsync("BRK", "v1/fills")).Rows.Show("id"));
        Assert.Equal((410, "event 1 has been pruned; ask again without from"), (await venue.GetAsync("BRK", "v1/fills?from=1")).Refusal);
        Assert.Equal(["2"], (await venue.GetAsync("BRK", $"v1/fills?from={kept.Rows[0].Number("n")}")).Rows.Show("id"));
        using var stream = await venue.OpenAsync("BRK", "from=1");
        Assert.Equal("410", (await stream.ReadThroughAsync("error"))[^1].Text("status"));
    }

    [Fact]
    public void The_oldest_keys_and_answers_are_dropped_at_their_limits()
    {
        var table = new KeyTable();
        for (var key = 0u; key <= KeyTable.MaxKeys; key++)
            table.Add(new KeyNote(key, 0, [0]), Task.FromResult(new List<Reply>(new Reply[1])));

        Assert.Null(table.Find(0));
        Assert.NotNull(table.Find(1)!.Answers);

        table.Add(new KeyNote(0, 0, [0]), Task.FromResult(new List<Reply>(new Reply[KeyTable.MaxEvents - 1])));
        Assert.True(table.Find(KeyTable.MaxKeys - 1) is { Answers: null } dropped && dropped.HasSent(0));
        Assert.NotNull(table.Find(KeyTable.MaxKeys)!.Answers);
    }

    [Fact]
    public async Task Commands_find_their_partitions_and_a_key_holds_over_all_of_them()
    {
        await using var venue = await StartAsync(isSplit: true);
        await venue.PostAsync("BRK", $"[{Order(1)},{Order(2, series: Modern)},{Order(3, series: Modern)}]");
        Assert.Equal(["0 1", "1 2", "1 3"], (await venue.GetAsync("BRK", "v1/orders")).Rows.Show("partition", "id"));
        await venue.RestartGatewayAsync();
        var body = $$"""
            [{"command":"cancel","id":2}, {{Taking(4)}}, {{Taking(5, Modern)}},
             {"command":"spread","id":6,"qty":1,"price":0.1,"legs":"{{Modern}}:buy:1,{{ModernPut}}:sell:1"},
             {"command":"cancel","id":6}, {"command":"mass-cancel"}]
            """;

        var first = await venue.PostAsync("BRK", body, key: "k");

        Assert.Equal(
            ["cancelled 1 2", "fill 0 4", "fill 1 5", "cancelled 1 6", "cancelled 0 1", "cancelled 1 3"],
            first.Rows.Only("cancelled", "fill", "rejected").Show("event", "partition", "id"));
        Assert.Equal(first.Text, (await venue.PostAsync("BRK", body, key: "k")).Text);
        await venue.RestartGatewayAsync();
        Assert.Equal(first.Text, (await venue.PostAsync("BRK", body, key: "k")).Text);
        Assert.Equal(["0 4", "1 5"], (await venue.GetAsync("BRK", "v1/fills")).Rows.Show("partition", "id"));

        const string Release = """{"command":"release","member":"BRK","id":1""";
        Assert.Contains("needs partition", (await venue.PostAsync("SPEC", Release + "}")).Refusal.Item2);
        Assert.Equal(["rejected 1"], (await venue.PostAsync("SPEC", Release + ""","partition":1}""")).Rows.Show("event", "partition"));
    }

    /// <summary>Sends again after a status that says to.</summary>
    private static async Task<Answer> RetryAsync(Func<Task<Answer>> send)
    {
        Answer answer = null!;
        await Eventually.TrueAsync(async () =>
            (answer = await send()).Status is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout));
        return answer;
    }
}
