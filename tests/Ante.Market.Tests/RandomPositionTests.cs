using Ante.Recording;

namespace Ante.Market.Tests;

/// <summary>The daemon's positions over random days, which run on until their series have settled and then been archived.</summary>
public sealed class RandomPositionTests
{
    [Fact]
    public void They_add_up_to_zero_in_each_series_and_equal_a_plain_recount_of_the_fills()
    {
        var seen = new HashSet<object>();
        RandomDays.ForEach((seed, commands) =>
        {
            var (state, recount) = (new RecordedExchange(), new Recount());
            commands.Add(StartDay.InNewYork(new DateOnly(2027, 1, 19)));
            foreach (var command in commands)
            {
                foreach (var record in Apply(command, state))
                {
                    recount.Observe(record);
                    seen.Add(record.Is(out Trade trade) ? trade.Condition : record.Is(out Fill fill) ? fill.Rule : record.Kind);
                }

                // The taker's side of a shared take is filled later.
                if (state.Exchange.WaitingTakes == 0 && (state.Exchange.Seq % 50 == seed % 50 || command.Kind == CommandKind.StartDay))
                    Check(state.Positions.All(), recount, $"day {seed}, command {state.Exchange.Seq}");
            }

            var settled = state.Positions.All();
            seen.UnionWith(settled.Where(it => it.ExpiredQty.Value != 0).Select(it => it.Mark.IsZero ? "lapsed" : "in the money"));
            seen.Add(recount.Corrections > 0 ? "recounted" : "");

            Apply(new CommandBuffer().Add(StartDay.InNewYork(new DateOnly(2027, 1, 26))), state);
            Assert.DoesNotContain(state.Positions.All(), it => it.ExpiredQty.HasValue);
            Assert.Equal(RealizedByAccount(settled), RealizedByAccount(state.Positions.All()));
        });

        object[] wanted = [.. Enum.GetValues<TradeCondition>().Cast<object>(), FillRule.Linkage, "recounted", "lapsed", "in the money"];
        Assert.Empty(wanted.Except(seen));
    }

    [Fact]
    public void Saving_and_loading_at_any_moment_changes_nothing() => RandomDays.ForEach((seed, commands) =>
    {
        var (unbroken, restarted) = (new RecordedExchange(), new RecordedExchange());
        foreach (var command in WithExpiries(commands))
        {
            Apply(command, unbroken);
            Apply(command, restarted);
            if (unbroken.Exchange.Seq % 60 != seed % 60 && command.Kind != CommandKind.StartDay)
                continue;

            restarted = RecordedExchange.Load(new MemoryStream(Saved(restarted)));
            Assert.Equal(unbroken.Positions.All(), restarted.Positions.All());
        }

        Assert.Equal(Saved(unbroken), Saved(restarted));
    }, oneIn: 4);

    [Fact]
    public void A_members_copy_that_starts_from_a_view_at_any_moment_follows_them() => RandomDays.ForEach((seed, commands) =>
    {
        var (state, copy, member) = (new RecordedExchange(), new MarketState(MarketParts.Positions), Name.Operator);
        foreach (var command in WithExpiries(commands))
        {
            foreach (var record in Apply(command, state))
            {
                if (record.Audience == Audience.Public || record.Member == member)
                    copy.Apply(record);
            }

            Assert.Equal(state.Positions.Of(member).Select(Comparable), copy.Positions.Of(member).Select(Comparable));
            if (state.Exchange.Seq % 100 != seed % 100 || state.Positions.All() is not [_, ..] all)
                continue;

            var rows = new EventBuffer();
            (copy, member) = (new MarketState(MarketParts.Positions), all[seed % all.Count].Member);
            state.Exchange.Views.Market(rows);
            state.AddPositionsView(member, withHistory: true, rows);
            foreach (var row in rows)
                copy.Apply(row);
        }

        // A copy knows a series' last middle only from when its member held the series, so a mark without a market may differ.
        Position Comparable(Position position) =>
            copy.FindSeries(position.Series)?.Abbo is { Bid.IsZero: true } or { Ask.IsZero: true }
                ? position with { Mark = default, Unrealized = default }
                : position;
    }, oneIn: 2);

    private static CommandBuffer WithExpiries(CommandBuffer commands)
    {
        commands.Add(StartDay.InNewYork(new DateOnly(2027, 1, 19)));
        commands.Add(StartDay.InNewYork(new DateOnly(2027, 1, 26)));
        return commands;
    }

    private static void Check(IReadOnlyList<Position> positions, Recount recount, string where)
    {
        // Series that settled a week ago are archived, which the caller checks.
        var shown = positions.Where(it => !it.Series.IsEmpty).ToList();
        var traded = recount.Fills.Where(it => !recount.Settlements.ContainsKey(it.Series))
            .Select(it => (it.Member, it.Account, it.Series));
        Assert.Empty(traded.Except(shown.Select(it => (it.Member, it.Account, it.Series))));
        foreach (var series in shown.GroupBy(it => it.Series))
        {
            var mark = Assert.Single(series.Select(it => it.Mark.Dollars).Distinct());
            Assert.Equal(recount.Settlements.GetValueOrDefault(series.Key, mark), mark);
            Assert.All(series, it => Assert.Equal(recount.Settlements.ContainsKey(it.Series), it.ExpiredQty.HasValue));

            var away = recount.Fills.Where(fill => fill.Series == series.Key && fill.Trade == 0).ToList();
            var awayGain = away.Sum(fill => Recount.Signed(fill) * (mark - fill.Price.Dollars) * 100);
            Assert.True((away.Sum(Recount.Signed), awayGain) == (series.Sum(HeldBy), series.Sum(GainOf)), $"{where}: {series.Key}");
            foreach (var member in series.GroupBy(it => it.Member))
            {
                var (qty, cash) = recount.TotalOf(member.Key, series.Key);
                Assert.True((qty, cash + (qty * mark * 100)) == (member.Sum(HeldBy), member.Sum(GainOf)), $"{where}: {member.First()}");
            }
        }

        foreach (var position in shown.Where(it => !recount.HasStray(it.Member, it.Series)))
        {
            // Each fill that closes part of a position may move half a cent between what is realized and what is not.
            var (qty, average, realized, fills) = recount.Of(position.Member, position.Account, position.Series);
            var open = qty * (position.Mark.Dollars - average) * 100;
            var isRight = qty == HeldBy(position) && Math.Round(realized + open, 8) == GainOf(position)
                && (position.ExpiredQty.HasValue
                    ? position is { Qty.IsZero: true, Unrealized.Dollars: 0 }
                    : Math.Abs(realized - position.Realized.Dollars) <= fills * 0.005m
                        && Math.Abs(average - position.AvgPrice.Dollars) <= (fills + 1) * 0.00005m);
            Assert.True(isRight, $"{where}: {position}, and the recount has {qty} at {average} with {realized} realized");
        }
    }

    private static long HeldBy(Position position) => position.ExpiredQty.Or(position.Qty).Contracts;

    private static decimal GainOf(Position position) => (position.Realized + position.Unrealized).Dollars;

    private static Dictionary<(Name, Account), decimal> RealizedByAccount(IEnumerable<Position> positions) =>
        positions.GroupBy(it => (it.Member, it.Account)).ToDictionary(group => group.Key, group => group.Sum(it => it.Realized.Dollars));

    private static EventBuffer Apply(CommandRecord command, RecordedExchange state)
    {
        var events = new EventBuffer(1024);
        state.Apply(command.Bytes, events);
        return events;
    }

    private static byte[] Saved(RecordedExchange state)
    {
        using var saved = new MemoryStream();
        state.Save(saved);
        return saved.ToArray();
    }
}
