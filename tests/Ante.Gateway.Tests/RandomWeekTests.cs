using System.Globalization;
using Ante.Client;
using Ante.Messages;

namespace Ante.Gateway.Tests;

/// <summary>
/// Three members trade orders and spreads of every kind for several days, with busts, restarts and resets. Their own reports, an official's
/// drop copy and the exchange's books must agree.
/// </summary>
public sealed class RandomWeekTests
{
    private const string NoSeries = "530=1|55=XYZ990115C00001000";

    /// <summary>ANTE_FIX_WEEKS and ANTE_FIX_SEED make a longer or another run.</summary>
    [Fact]
    public async Task Reports_add_up_and_agree_with_the_drop_copy_and_the_books()
    {
        for (var week = 0; week < CrashTests.Setting("ANTE_FIX_WEEKS", 1); week++)
            await TradeAsync(new Random(CrashTests.Setting("ANTE_FIX_SEED", 1) + week));
    }

    private static async Task TradeAsync(Random random)
    {
        await using var venue = await Venue.StartAsync(Venue.Modern);
        var traders = ((string[])["BRK", "BRK2", "MM"]).Select(member => new Trader(member, venue.LogOn(member))).ToList();
        var (copy, copies) = (venue.LogOn("OFF", "ANTE-COPY"), new List<FixText>());
        for (var day = 6; day <= 9; day++)
        {
            for (var round = 0; round < 8; round++)
            {
                for (var request = 0; request < 24; request++)
                    traders[random.Next(traders.Count)].Act(random, day);
                await venue.Daemon.SendAsync($"{Quotes(random)}\n{Correction(random, copies)}");
                traders.ForEach(trader => trader.CatchUp());
                await CatchUpAsync(venue, copy, copies);
            }

            // The day ends while everyone is away. A reset would lose the fills that a later trader's requests have just caused.
            traders.ForEach(trader => trader.CatchUp());
            traders.ForEach(trader => trader.Client.Dispose());
            copy.Dispose();
            await venue.RestartGatewayAsync();
            await venue.RunAsync(
                $"start-day date=2026-01-{day:D2}\nunderlying class=XYZ state=open price=50\n{Quotes(random)}\nrotate class=XYZ");
            venue.LogOn(copy, reset: random.Next(2) == 0);
            traders.ForEach(trader => trader.LogOn(venue, reset: random.Next(2) == 0));
        }

        await CatchUpAsync(venue, copy, copies);
        foreach (var trader in traders)
        {
            var rows = (await venue.Daemon.Operator.ViewAsync(View.Orders(trader.Member))).Rows;
            Assert.Equal(
                rows.Select(row => row.Fields).OfType<Resting>().Select(order => $"{order.Id} {order.Leaves}").Order(),
                trader.Latest.Values.Where(it => it[151] != "0" && it[442] != "2").Select(it => $"{it[37]} {it[151]}").Order());
            Assert.Equal(trader.Reports.Select(Essence), copies.Where(report => report[448] == trader.Member).Select(Essence));
            Assert.Empty(trader.Unanswered);
        }

        Assert.Superset("0 4 5 C F G H".Split(' ').ToHashSet(), copies.Where(it => it[442] == "3").Select(it => it[150]!).ToHashSet());
    }

    private static async Task CatchUpAsync(Venue venue, FixClient copy, List<FixText> copies)
    {
        await venue.RunAsync($"order by=SPEC id=1 series={Put} side=buy qty=1 price=0.05 tif=ioc");
        do
            copies.Add(copy.Next()!);
        while (copies[^1][448] != "SPEC" || copies[^1][150] != "4");
    }

    /// <summary>A drop copy shows a sold spread as bought, so net prices differ in sign.</summary>
    private static string Essence(FixText report) => string.Join(
        ' ', ((int[])[17, 19, 37, 11, 41, 150, 39, 38, 14, 151, 6, 31, 32, 44, 1, 77, 59, 432, 111, 442]).Select(tag =>
            $"{tag}={report[tag]?.TrimStart('-')}"));

    private static string Quotes(Random random) => $"""
        quote by=SPEC series={Call} bid={PriceFrom(1.90m, 3, random)} bid-size=30 ask={PriceFrom(2.20m, 3, random)} ask-size=30
        quote by=SPEC series={Put} bid={PriceFrom(0.90m, 3, random)} bid-size=30 ask={PriceFrom(1.20m, 3, random)} ask-size=30
        """;

    /// <summary>Busts or adjusts a trade that stands, of any day. Half are legs.</summary>
    private static string Correction(Random random, List<FixText> copies)
    {
        var type = random.Next(2) == 0 ? "2" : null;
        var trades = copies.Where(report => report[527] is not null).GroupBy(report => report[527])
            .Where(trade => trade.All(report => report[150] == "F") && trade.Any(report => report[442] == type)).ToList();
        if (trades.Count == 0)
            return "";

        var fills = trades[random.Next(trades.Count)].ToList();
        var sides = fills.Select(fill => $"{fill[448]}:{fill[37]!.Replace("NONE", "0")}:{(fill[54] == "1" ? "buy" : "sell")}:{fill[32]}");
        return $"{(random.Next(2) == 0 ? "bust" : "adjust new-price=1.55")} by=OFF trade={fills[0][527]} series={fills[0][48]} "
            + $"price={fills[0][31]} fills={string.Join(',', sides)}";
    }

    private static string PriceFrom(decimal lowest, int ticks, Random random) => $"{lowest + (0.05m * random.Next(ticks))}";

    private static long Number(FixText? report, int tag) => long.Parse(report?[tag] ?? "0", CultureInfo.InvariantCulture);

    private sealed class Trader(string member, FixClient client)
    {
        private readonly List<(string Id, bool IsSpread, int Side, string Terms)> _sent = [];

        public string Member => member;

        public FixClient Client => client;

        /// <summary>Those that a drop copy has too.</summary>
        public List<FixText> Reports { get; } = [];

        /// <summary>The latest report of each order and each leg.</summary>
        public Dictionary<string, FixText> Latest { get; } = [];

        public HashSet<string> Unanswered { get; } = [];

        public void LogOn(Venue venue, bool reset)
        {
            venue.LogOn(client, reset);
            CatchUp();
        }

        public void Act(Random random, int day)
        {
            var (id, choice) = ($"{_sent.Count}", _sent.Count == 0 ? 0 : random.Next(10));
            var (old, isSpread, side, terms) = choice < 5 ? NewTerms(random, day) : _sent[^random.Next(1, Math.Min(_sent.Count, 30) + 1)];
            var (qty, clearing) = (random.Next(1, 40), random.GetItems(["", "|77=C", $"|1=a{id}"], 1)[0]);
            var order = isSpread
                ? MultilegTests.Spread(id, $"{side}", qty, PriceFrom(0.85m, 7, random), terms + clearing)
                : Limit(id, side, qty, PriceFrom(1.95m, 8, random), terms + clearing);
            if (choice < 5)
                client.Send(isSpread ? "AB" : "D", order);
            else if (choice < 9)
                client.Send(isSpread ? "AC" : "G", $"41={old}|{order}");
            else
                client.Cancel(id, old);
            _sent.Add((id, isSpread, side, terms));
            Unanswered.Add(id);
        }

        public void CatchUp()
        {
            client.MassCancel("end", NoSeries);
            for (var message = client.Next()!; message.Type != "r"; message = client.Next()!)
            {
                if (message.Type == "9" || message[150] is "0" or "5" or "8" || (message[150] is "4" && message[41] is not null))
                    Assert.True(Unanswered.Remove(message[11]!), $"a second answer: {message}");
                if (message.Type != "9" && message.Has("35=8")[150] != "8")
                    Check(message);
            }
        }

        private static (string, bool, int, string) NewTerms(Random random, int day)
        {
            string[] ofSpread = ["59=0", "59=1", "59=1", "59=3", "528=P"];
            string[] ofOrder = [.. ofSpread, "59=4", "18=6", "111=3", "59=3|18=f", $"59=6|432=202601{day:D2}"];
            var isSpread = random.Next(2) == 0;
            return ("", isSpread, random.Next(1, 3), random.GetItems(isSpread ? ofSpread : ofOrder, 1)[0]);
        }

        private void Check(FixText report)
        {
            var key = $"{report[37]} {(report[442] == "2" ? report[55] : "")}";
            var before = Latest.GetValueOrDefault(key);
            var (qty, filled, leaves) = (Number(report, 38), Number(report, 14), Number(report, 151));
            var addsUp = report[39] switch
            {
                "0" => filled == 0 && leaves == qty,
                "1" => filled > 0 && leaves > 0 && filled + leaves == qty,
                "2" => filled == qty && leaves == 0,
                _ => leaves == 0 && filled < qty,
            };
            var change = Number(report, 32) * (report[150] switch { "F" => 1, "H" => -1, _ => 0 });
            var follows = before?[151] != "0" || (leaves == 0 && report[150] is "G" or "H");
            Assert.True(addsUp && follows && filled == Number(before, 14) + change, $"{before}\nthen {report}");
            Reports.Add(Latest[key] = report);
        }
    }
}
