namespace Ante.Engine.Books;

/// <summary>
/// Orders in a list that runs through the orders themselves, oldest first. Changing it only writes to the neighbours, so it never waits
/// for them to reach the cache; at either end those writes go to the links of the blank order, which nothing reads.
/// </summary>
internal struct OrderQueue
{
    private Handle<LiveOrder> _first;
    private Handle<LiveOrder> _last;

    public readonly bool IsEmpty => _first.IsNone;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(OrderTable orders, ref LiveOrder order)
    {
        var (self, last) = (order.Self, _last);
        order.Previous = last;
        order.Next = default;
        orders[last].Next = self;
        _first = Branchless.Choose(last.IsNone, self, _first);
        _last = self;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(OrderTable orders, in LiveOrder order)
    {
        var (previous, next) = (order.Previous, order.Next);
        orders[previous].Next = next;
        orders[next].Previous = previous;
        _first = Branchless.Choose(previous.IsNone, next, _first);
        _last = Branchless.Choose(next.IsNone, previous, _last);
    }

    /// <summary>Goes through the queue, which must not change meanwhile.</summary>
    public readonly Enumerator In(OrderTable orders) => new(orders, _first);

    public struct Enumerator(OrderTable orders, Handle<LiveOrder> first)
    {
        private Handle<LiveOrder> _current;
        private Handle<LiveOrder> _next = first;

        public readonly ref LiveOrder Current => ref orders[_current];

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            _current = _next;
            _next = Current.Next;
            return _current.Exists;
        }
    }
}
