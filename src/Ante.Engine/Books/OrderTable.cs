namespace Ante.Engine.Books;

/// <summary>Every live order, found by its member and id in constant time.</summary>
internal sealed class OrderTable
{
    private Pool<LiveOrder> _orders = new();
    private HandleIndex<LiveOrder> _index = new(words: 4096);

    public int Count => _orders.Count;

    /// <summary>The live orders in no useful order, among dead ones, whose leaves are zero.</summary>
    public Span<LiveOrder> Slots => _orders.EverRented;

    public ref LiveOrder this[Handle<LiveOrder> handle]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _orders[handle];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Handle<LiveOrder> Find(Member member, ulong id) => _index.Find(HashOf(member, id), new Key(this, member.Index, id));

    /// <summary>Adds an order that is blank but for its identity. Orders may move, so no reference to one is held across this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref LiveOrder Add(Member member, ulong id)
    {
        if (Count >= _index.Capacity)
            Grow();

        var (handle, hash) = (_orders.Rent(), HashOf(member, id));
        ref var order = ref _orders[handle];
        order = default;
        order.Self = handle;
        order.Member = member.Index;
        order.Id = id;
        order.Place = LiveOrder.Nowhere;
        order.Hash = hash;
        order.IndexSlot = _index.Add(hash, handle);
        member.LiveOrders++;
        return ref order;
    }

    /// <summary>Frees the id. The order can still be read until the next one is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(Member member, in LiveOrder order)
    {
        _index.Remove(order.Hash, order.IndexSlot);
        _orders.Return(order.Self);
        member.LiveOrders--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HashOf(Member member, ulong id) => Hashing.Mix((uint)member.Index, id);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        _index = new(2 * _index.Words);
        foreach (ref var order in Slots)
        {
            if (!order.Leaves.IsZero)
                order.IndexSlot = _index.Add(order.Hash, order.Self);
        }
    }

    private readonly struct Key(OrderTable orders, int member, ulong id) : IKey<LiveOrder>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Matches(Handle<LiveOrder> handle) => orders[handle].Id == id && orders[handle].Member == member;
    }
}
