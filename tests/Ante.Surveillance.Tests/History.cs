using System.Globalization;

namespace Ante.Surveillance.Tests;

/// <summary>Every weekday of two quarters, in which all keep the rules but for what is planted around each threshold.</summary>
public sealed class History() : Recorded(new Writer().Write())
{
    private sealed class Writer
    {
        private const int SeriesAClass = 5;

        /// <summary>Of 1,000 contracts in the first quarter, how many are electronic; and how many series a duty then comes to.</summary>
        private static readonly (string Class, int Electronic, int Duty)[] Mixes =
            [("E50", 500, 1), ("E51", 501, 2), ("E65", 650, 2), ("E75", 750, 2), ("E76", 751, 3), ("NEW", 650, 2)];

        private static readonly string[] Classes = [.. Mixes.Select(mix => mix.Class), "OLD", "HOME", "SMALL", "DESK", "RELY"];

        private readonly List<string> _lines = [];
        private int _ids;
        private int _volume;

        public string Write()
        {
            ListVenue();
            Day(new DateOnly(2026, 12, 15), ["OLD"]);
            for (var date = new DateOnly(2027, 1, 1); date.Month <= 6; date = date.AddDays(1))
            {
                if (date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                    Day(date, [.. Classes.Where(name => name != "NEW" || date >= new DateOnly(2027, 2, 3))]);
            }

            return string.Join('\n', _lines);
        }

        private static string Series(string name, int index = 0) => $"{name}271217C0005{index}000";

        private void Say(params IEnumerable<string> lines) => _lines.AddRange(lines);

        private void ListVenue()
        {
            Say("member id=SPEC role=specialist", "member id=BRK role=broker");
            Say("member id=FB role=floor-broker", "member id=OFF role=official");
            Say("OVER AT HALF LESS VET NOVICE".Split(' ').Select(trader => $"member id={trader} role=trader"));
            foreach (var name in Classes)
            {
                Say($"class id={name} auto-match=10000", $"assign member=SPEC class={name}");
                Say(Enumerable.Range(0, SeriesAClass).Select(index => $"series id={Series(name, index)}"));
            }

            Say(Mixes.SelectMany(mix => new[] { $"assign member=OVER class={mix.Class}", $"assign member=AT class={mix.Class}" }));
            Say("assign member=HALF class=HOME", "assign member=LESS class=HOME");
            Say("class id=SMALL small-order=10000", "class id=DESK quote-assist=60s");
        }

        private void Day(DateOnly date, string[] classes)
        {
            var day = date.ToString("MM-dd", CultureInfo.InvariantCulture);
            Say($"start-day date={date:O}", "09:29 tick");
            foreach (var name in classes)
                Quote("SPEC", name, SeriesAClass);
            foreach (var (name, _, duty) in Mixes.Where(_ => date.Month is >= 4 and <= 6))
            {
                // NEW first traded on 3 February, so 3 May is its 90th day.
                var isSlack = name == "NEW" ? date <= new DateOnly(2027, 5, 4) : day == "04-15";
                Quote("OVER", name, isSlack ? duty - 1 : duty);
            }

            Say("09:30 tick");
            Rotate(classes, "open");
            Plant(day);
            Say("16:00 tick");
            Rotate(classes, "closed");
        }

        private void Plant(string day)
        {
            switch (day)
            {
                case "01-12":
                    Lapse("10:00:00", "10:00:10");
                    Lapse("11:00:00", "11:00:10.001");
                    break;
                case "01-13":
                    Park("DESK", "10:00:00", "10:00:30");
                    Park("DESK", "11:00:00", "11:00:30.001");
                    break;
                case "01-14" or "04-14":
                    for (var i = 0; i < 10; i++)
                        Park("RELY", $"10:0{i}:00", i < (day == "01-14" ? 5 : 6) ? null : $"10:0{i}:05");
                    break;
                case "02-10":
                    TradeMixes();
                    break;
                case "03-02":
                    AssistOff("10:00:00", "10:03:00");
                    AssistOff("11:00:00", "11:03:00.001");
                    break;
                case "03-31" or "06-30":
                    TradeSmallOrders(extra: day == "03-31" ? 0 : 1);
                    break;
                case "06-14" or "06-15":
                    Say("apply by=VET class=OLD", "refuse member=VET class=OLD");
                    Say("apply by=NOVICE class=OLD", "refuse member=NOVICE class=OLD");
                    break;
                case "06-29":
                    AssistOff("10:00:00", approvedAt: null);
                    break;
            }
        }

        private void TradeMixes()
        {
            foreach (var (name, electronic, _) in Mixes)
            {
                Trade(name, "OVER", electronic: 21, outcry: 79);
                Trade(name, "AT", electronic: 20, outcry: 80);
                Trade(name, "SPEC", electronic - 41, outcry: 1_000 - electronic - 159);
            }

            Trade("HOME", "HALF", electronic: 0, outcry: 50);
            Trade("OLD", "HALF", electronic: 0, outcry: 50);
            Trade("HOME", "LESS", electronic: 0, outcry: 49);
            Trade("OLD", "LESS", electronic: 0, outcry: 51);
        }

        /// <summary>Brings the quarter to 9,000 other contracts, so that 6,000 in small orders are just 40%.</summary>
        private void TradeSmallOrders(int extra)
        {
            Trade("OLD", "SPEC", electronic: 0, outcry: 9_000 - _volume);
            Trade("SMALL", "SPEC", electronic: 6_000 + extra, outcry: 0);
            _volume = 0;
        }

        private void Trade(string name, string seller, int electronic, int outcry)
        {
            var (id, terms) = (++_ids, $"series={Series(name)} price=2.10");
            _volume += electronic + outcry;
            if (electronic > 0)
            {
                Say($"order by={seller} id={id} side=sell qty={electronic} {terms}");
                Say($"order by=BRK id={id} side=buy qty={electronic} {terms}");
            }

            if (outcry == 0)
                return;
            Say($"crowd-order by=FB id={id} side=buy qty={outcry} {terms}");
            Say($"crowd-answer by={seller} member=FB id={id} qty={outcry} price=2.10", $"crowd-trade by=SPEC member=FB id={id} price=2.10");
        }

        private void Quote(string member, string name, int series) => Say(Enumerable.Range(0, series)
            .Select(index => $"quote by={member} series={Series(name, index)} bid=2.00 bid-size=10 ask=2.20 ask-size=10"));

        private void Rotate(string[] classes, string state) =>
            Say(classes.SelectMany(name => new[] { $"underlying class={name} state={state}", $"rotate by=SPEC class={name}" }));

        private void Lapse(string from, string until)
        {
            Say($"{from} unquote by=SPEC series={Series("DESK")}", $"{until} tick");
            Quote("SPEC", "DESK", series: 1);
        }

        private void Park(string name, string at, string? releasedAt)
        {
            Say($"{at} order by=BRK id={++_ids} series={Series(name)} side=buy qty=10 price=2.10");
            Say(releasedAt is null ? $"{at[..^2]}40 tick" : $"{releasedAt} release by=SPEC member=BRK id={_ids}");
            Say($"cancel by=BRK id={_ids}");
        }

        private void AssistOff(string at, string? approvedAt) => Say(
            $"{at} quote-assist by=SPEC class=DESK state=off",
            approvedAt is null ? "tick" : $"{approvedAt} approve by=OFF class=DESK",
            $"{at[..3]}05:00 quote-assist by=SPEC class=DESK state=on");
    }
}
