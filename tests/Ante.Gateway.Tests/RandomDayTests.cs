using System.Globalization;
using Ante.Client;
using Ante.Messages;

namespace Ante.Gateway.Tests;

/// <summary>Random requests, sent without waiting for answers, must leave a client's own books in step with the exchange.</summary>
public sealed class RandomDayTests
{
    private static readonly string[] Members = ["BRK", "FLOOR", "MM"];

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, Venue.Manual)]
    [InlineData(3, "class id=XYZ handling=manual take-window=3ms quote-assist=2ms link-timeout=5ms")]
    public async Task Every_request_has_one_final_answer_and_every_report_adds_up(int seed, string settings)
    {
        await using var venue = await Venue.StartAsync(settings);
        var random = new Random(seed);
        var traders = Members.Select(member => new Trader(member, venue.LogOn(member))).ToList();

        for (var round = 0; round < 25; round++)
        {
            for (var request = 0; request < 24; request++)
                traders[random.Next(traders.Count)].Act(random);
            await venue.Daemon.SendAsync(Stir(random, traders[0].Orders.Keys));
            traders.ForEach(trader => trader.CatchUp());
            if (random.Next(8) == 0)
                venue.LogOn(traders[random.Next(traders.Count)].Client);
        }

        await venue.RunAsync("start-day date=2026-01-06");
        foreach (var trader in traders)
        {
            trader.CatchUp();
            var resting = (await venue.Daemon.Operator.ViewAsync(View.Orders(trader.Member))).Rows.Select(row => row.Fields)
                .OfType<Resting>();
            Assert.Equal(
                resting.Select(order => $"{order.Id} {order.Filled} {order.Leaves}").Order(),
                trader.Orders.Values.Where(report => report[151] != "0")
                    .Select(report => $"{report[37]} {report[14]} {report[151]}").Order());
            Assert.Empty(trader.Unanswered);
            Assert.Contains(trader.Orders.Values, report => report[39] == "2");
        }
    }

    private static string PriceFrom(decimal lowest, int ticks, Random random) => $"{lowest + (0.05m * random.Next(ticks))}";

    private static string Stir(Random random, IEnumerable<string> orders) => $"""
        quote by=SPEC series={Call} bid={PriceFrom(1.90m, 3, random)} bid-size=30 ask={PriceFrom(2.20m, 3, random)} ask-size=30
        away series={Call} bid=0 ask={(random.Next(4) == 0 ? "2.15" : "0")}
        {string.Join('\n', orders.TakeLast(6).Select(id => $"{(random.Next(2) == 0 ? "link" : "release")} by=SPEC member=BRK id={id}"))}
        """;

    private sealed class Trader(string member, FixClient client)
    {
        private readonly List<(string Id, int Side, string Terms)> _sent = [];

        public string Member => member;

        public FixClient Client => client;

        /// <summary>The latest report of each order, by OrderID.</summary>
        public Dictionary<string, FixText> Orders { get; } = [];

        public HashSet<string> Unanswered { get; } = [];

        public void Act(Random random)
        {
            var (id, choice) = ($"{_sent.Count}", _sent.Count == 0 ? 0 : random.Next(10));
            var (old, side, terms) = choice < 5
                ? ("", random.Next(1, 3), random.GetItems(["", "", "", "59=1", "59=3", "59=4", "528=P"], 1)[0])
                : _sent[^random.Next(1, Math.Min(_sent.Count, 8) + 1)];
            var order = Limit(id, side, random.Next(1, 60), PriceFrom(1.95m, 8, random), terms);
            if (choice < 5)
                client.Send("D", order);
            else if (choice < 8)
                client.Send("G", $"41={old}|{order}");
            else
                client.Cancel(id, old);
            _sent.Add((id, side, terms));
            Unanswered.Add(id);
        }

        public void CatchUp()
        {
            client.MassCancel("end", "530=1|55=XYZ990115C00001000");
            for (var message = client.Next()!; message.Type != "r"; message = client.Next()!)
            {
                if (message.Type == "9" || message[150] is "0" or "5" or "8" || (message[150] is "4" or "C" && message[41] is not null))
                    Assert.True(Unanswered.Remove(message[11]!), $"a second answer: {message}");
                if (message.Type == "8" && message[37] != "NONE")
                    Check(message.Has("35=8"), Orders.GetValueOrDefault(message[37]!));
            }
        }

        private static long Number(FixText? report, int tag) => long.Parse(report?[tag] ?? "0", CultureInfo.InvariantCulture);

        private void Check(FixText report, FixText? before)
        {
            var (qty, filled, leaves) = (Number(report, 38), Number(report, 14), Number(report, 151));
            var addsUp = report[39] switch
            {
                "0" => filled == 0 && leaves == qty,
                "1" => filled > 0 && leaves > 0 && filled + leaves == qty,
                "2" => filled == qty && leaves == 0,
                "6" => leaves > 0 && filled + leaves == qty,
                _ => leaves == 0 && filled < qty,
            };
            Assert.True(addsUp && filled == Number(before, 14) + Number(report, 32) && before?[151] != "0", $"{before}\nthen {report}");
            Orders[report[37]!] = report;
        }
    }
}
