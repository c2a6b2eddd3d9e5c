using MDEntryType = QuickFix.Fields.MDEntryType;
using MDUpdateAction = QuickFix.Fields.MDUpdateAction;

namespace Ante.Gateway;

/// <summary>One of NoMDEntries (268).</summary>
internal sealed record Entry(char Action, char Type, Price Price, Quantity Size)
{
    /// <summary>A trade's MDEntryID (278).</summary>
    public string? Id { get; init; }

    /// <summary>In depth, the place on its side, from 1, once the entries before it have been applied.</summary>
    public int? Position { get; init; }

    /// <summary>The best bid and offer, each of which is changed in place when its price moves.</summary>
    public static IEnumerable<Entry> OfTop(Book before, Book after) =>
        OfTop(MDEntryType.BID, before.Bids, after.Bids).Concat(OfTop(MDEntryType.OFFER, before.Offers, after.Offers));

    /// <summary>An entry for each price that differs. The deletions come first, so a client's book is never crossed or too deep.</summary>
    public static IEnumerable<Entry> OfDepth(Book before, Book after) =>
    [
        .. Gone(MDEntryType.BID, before.Bids, after.Bids),
        .. Gone(MDEntryType.OFFER, before.Offers, after.Offers),
        .. Changed(MDEntryType.BID, before.Bids, after.Bids),
        .. Changed(MDEntryType.OFFER, before.Offers, after.Offers),
    ];

    public static IEnumerable<Entry> OfTrade(EventRecord record, int partition) =>
        record.Is(out Trade trade) ? [OfTrade(MDUpdateAction.NEW, trade.Price, trade.Qty, partition, trade.Number)]
        : record.Is(out Adjusted adjusted) ? [OfTrade(MDUpdateAction.CHANGE, adjusted.NewPrice, adjusted.Qty, partition, adjusted.Trade)]
        : record.Is(out Busted busted) ? [OfTrade(MDUpdateAction.DELETE, busted.Price, busted.Qty, partition, busted.Trade)]
        : [];

    private static Entry OfTrade(char action, Price price, Quantity size, int partition, long trade) =>
        new(action, MDEntryType.TRADE, price, size) { Id = $"{partition + 1}-{trade}" };

    private static IEnumerable<Entry> OfTop(char type, PriceLevel[] before, PriceLevel[] after) =>
        before.SequenceEqual(after) ? []
        : after is [var best] ? [new(before is [] ? MDUpdateAction.NEW : MDUpdateAction.CHANGE, type, best.Price, best.Qty)]
        : [new(MDUpdateAction.DELETE, type, before[0].Price, before[0].Qty)];

    private static IEnumerable<Entry> Gone(char type, PriceLevel[] before, PriceLevel[] after)
    {
        var position = 1;
        foreach (var (price, size) in before)
        {
            if (HasPrice(after, price))
                position++;
            else
                yield return new(MDUpdateAction.DELETE, type, price, size) { Position = position };
        }
    }

    private static IEnumerable<Entry> Changed(char type, PriceLevel[] before, PriceLevel[] after)
    {
        foreach (var (index, level) in after.Index())
        {
            if (before.Contains(level))
                continue;
            var action = HasPrice(before, level.Price) ? MDUpdateAction.CHANGE : MDUpdateAction.NEW;
            yield return new(action, type, level.Price, level.Qty) { Position = index + 1 };
        }
    }

    private static bool HasPrice(PriceLevel[] levels, Price price) => Array.Exists(levels, level => level.Price == price);
}
