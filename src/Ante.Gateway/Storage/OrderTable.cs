namespace Ante.Gateway;

/// <summary>A session's orders. One that has ended is history, and so is every ClOrdID but the current one of a live order.</summary>
internal sealed class OrderTable(Table<TrackedOrder> orders, Table<UsedClOrdId> clOrdIds)
{
    public IEnumerable<TrackedOrder> All => orders.Rows;

    public IEnumerable<TrackedOrder> Live => orders.LiveRows.Select(order => AsStored(order, order.Key));

    public TrackedOrder? Find(string key) => orders.Find(key) is { } order ? AsStored(order, key) : null;

    public void Put(TrackedOrder order)
    {
        orders.Put(order.Key, order, isHistory: !order.IsLive);
        var current = order.IsLive ? order.ClOrdId : null;
        if (current == order.KeptClOrdId)
            return;

        Move(order.KeptClOrdId, order, isHistory: true);
        Move(order.KeptClOrdId = current, order, isHistory: false);
    }

    public void Remove(TrackedOrder order)
    {
        orders.Remove(order.Key);
        Move(order.KeptClOrdId, order, isHistory: true);
    }

    private static TrackedOrder AsStored(TrackedOrder order, string key)
    {
        (order.Key, order.KeptClOrdId) = (key, order.IsLive ? order.ClOrdId : null);
        return order;
    }

    private void Move(string? clOrdId, TrackedOrder order, bool isHistory)
    {
        if (clOrdId is not null && clOrdIds.Find(clOrdId) is { } used && used.Order == order.Key)
            clOrdIds.Put(clOrdId, used, isHistory);
    }
}
