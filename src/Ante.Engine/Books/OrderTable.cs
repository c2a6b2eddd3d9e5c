namespace Ante.Engine.Books;

/// <summary>Every live order, found by its member and id in constant time.</summary>
internal sealed class OrderTable
{
    private const int BucketsPerOrder = 4;

    private Pool<LiveOrder> _orders = new();
    private Handle<LiveOrder>[] _buckets = new Handle<LiveOrder>[4096];

    public int Count => _orders.Count;

    /// <summary>The live orders in no useful order, among dead ones, whose leaves are zero.</summary>
    public Span<LiveOrder> Slots => _orders.EverRented;

    public ref LiveOrder this[Handle<LiveOrder> handle] => ref _orders[handle];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Handle<LiveOrder> Find(Member member, ulong id)
    {
        var handle = Bucket(member.Index, id);
        while (handle.Exists && (_orders[handle].Id != id || _orders[handle].Member != member.Index))
            handle = _orders[handle].NextInBucket;
        return handle;
    }

    /// <summary>Adds an order that is blank but for its identity. Orders may move, so no reference to one is held across this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref LiveOrder Add(Member member, ulong id)
    {
        if (BucketsPerOrder * Count >= _buckets.Length)
            Grow();

        var handle = _orders.Rent();
        ref var order = ref _orders[handle];
        order = default;
        order.Self = handle;
        order.Member = member.Index;
        order.Id = id;
        order.Place = LiveOrder.Nowhere;
        Index(ref order);
        member.LiveOrders++;
        return ref order;
    }

    /// <summary>Frees the id. The order can still be read until the next one is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(Member member, in LiveOrder order)
    {
        ref var link = ref Bucket(order.Member, order.Id);
        while (link != order.Self)
            link = ref _orders[link].NextInBucket;
        link = order.NextInBucket;
        _orders.Return(order.Self);
        member.LiveOrders--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Handle<LiveOrder> Bucket(int member, ulong id) => ref _buckets[Hashing.Mix((ulong)member, id) & (_buckets.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Index(ref LiveOrder order)
    {
        ref var bucket = ref Bucket(order.Member, order.Id);
        order.NextInBucket = bucket;
        bucket = order.Self;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        _buckets = new Handle<LiveOrder>[2 * _buckets.Length];
        foreach (ref var order in Slots)
        {
            if (!order.Leaves.IsZero)
                Index(ref order);
        }
    }
}
