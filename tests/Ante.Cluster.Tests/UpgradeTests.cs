using System.Net;
using System.Text;
using Ante.Client;
using Ante.Messages;
using Ante.Messages.Scripts;
using Ante.Server.Access;
using Ante.WebApi;
using static Ante.Cluster.Tests.Trading;

namespace Ante.Cluster.Tests;

/// <summary>
/// The fixture is what a primary of release 0.1.0 left on NATS when it was stopped. Its inputs have each of the four cases that rules
/// version 2 corrects, and BRK's order 3 is still parked at a price to which the specialist came late.
/// </summary>
public sealed class UpgradeTests : OneServerTest
{
    private const long LastInput = 39;
    private const long Digest = 0x1c47926e8e37aa9b;
    private const string Put = "XYZ270115P00050000";
    private const string Bust = $"bust by=OFF trade=3 series={Put} price=1.15 fills=FB:1:buy:30,T1:0:sell:30";

    [Needs(NatsServers.Program)]
    public async Task A_primary_of_the_first_release_hands_over_and_its_rules_hold_until_the_operator_changes_them()
    {
        var published = await Streams.LoadReleasedAsync(JetStream, "rules-1.jsonl");
        var heir = Start("heir");
        await heir.PrimaryAsync();
        Assert.Equal(((LastInput, Digest), 1), (heir.State, heir.Cluster.RulesVersion));

        var standby = Start("standby");
        var underFirst = heir.Commit(Script.Parse("execute by=SPEC member=BRK id=3 qty=125 price=2.20").Commands);
        await standby.FollowsThroughAsync(LastInput + 1);
        Assert.Contains(underFirst, json => json.Contains("\"qty\":75") && json.Contains("\"rule\":\"entitlement\""));
        Assert.Equal(1, standby.Cluster.RulesVersion);
        Assert.False(heir.Cluster.HasEarlierStandby);

        var underSecond = heir.Commit(Script.Parse($"rules version=2\n{Bust}\n{Bust}").Commands);
        var last = heir.State;
        Assert.Contains("\"reason\":\"unknown-trade\"", underSecond[^1]);

        await standby.FollowsThroughAsync(last.Seq);
        await heir.DisposeAsync();
        await standby.PrimaryAsync();
        Assert.Equal((last, 2), (standby.State, standby.Cluster.RulesVersion));
        Assert.Equal(last, Node.Replay(Temp.PathOf("heir")));

        var fills = OfKinds(["fill", "fill-busted"], [.. published, .. underFirst, .. underSecond]);
        Assert.Equal(fills, (await Streams.ReadAsync(Nats, "ANTE_FILLS_p", fills.Count)).Select(message => message.Json));
    }

    [Needs(NatsServers.Program)]
    public async Task While_a_standby_of_the_first_release_follows_the_primary_takes_only_what_that_release_knows()
    {
        await Streams.LoadReleasedAsync(JetStream, "rules-1.jsonl");
        using var primary = new Server(Temp.PathOf("data"), Nats.Url, "--partition", "p").Start();
        await primary.BecomesAsync("primary");

        // That release's standby asks for the message after the last, with no header.
        Task ReadAsync() => JetStream.Connection.RequestAsync<string, string>(
            "$JS.API.STREAM.MSG.GET.ANTE_JOURNAL_p", """{"seq":1000000,"next_by_subj":"ante.p.journal"}""").AsTask();
        await Eventually.TrueAsync(async () =>
        {
            await ReadAsync();
            return primary.Log.Contains("A standby runs release 0.1.0");
        });

        const string order = $"order by=BRK id=77 series={Put} side=buy qty=1 price=0.05";
        foreach (var (line, unknown) in new[] { ("note by=BRK", "note"), ($"{order} give-up=G", "the later fields of order") })
        {
            await using var client = await ExchangeClient.ConnectAsync(new ClientOptions { DataFolder = primary.Folder });
            await ReadAsync();
            var refusal = await Assert.ThrowsAnyAsync<Exception>(() => client.SendBatchAsync(Script.Parse(line).Commands));
            Assert.Contains($"a standby still runs release 0.1.0, which does not know {unknown}:", refusal.Message);
        }

        // A key is journaled as a note. A bot must be told the cause, and not to try again.
        var (user, password) = LoginFile.In(primary.Folder).Add("BRK");
        await using var web = await WebApiServer.StartAsync(new() { Partitions = [new ClientOptions { DataFolder = primary.Folder }] });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = web.Url };
        http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(Encoding.ASCII.GetBytes($"{user}:{password}")));
        http.DefaultRequestHeaders.Add("Idempotency-Key", "k");
        await Eventually.TrueAsync(async () => (await http.GetAsync("v1/orders")).IsSuccessStatusCode);
        await ReadAsync();
        using var answer = await http.PostAsync("v1/commands", new StringContent("""{"command":"cancel","id":3}"""));
        Assert.Equal(HttpStatusCode.BadGateway, answer.StatusCode);
        Assert.Contains("which does not know note", await answer.Content.ReadAsStringAsync());

        await using var plain = await ExchangeClient.ConnectAsync(new ClientOptions { DataFolder = primary.Folder });
        Assert.Contains(await plain.SendBatchAsync(Script.Parse(order).Commands), sent => sent.Kind == EventKind.Accepted);
    }
}
