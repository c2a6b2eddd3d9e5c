namespace Ante.Engine.Books;

/// <summary>Orders in a ring that runs through the orders themselves, oldest first.</summary>
internal struct OrderQueue
{
    private Handle<LiveOrder> _first;

    public readonly bool IsEmpty => _first.IsNone;

    public readonly Handle<LiveOrder> First => _first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(OrderTable orders, ref LiveOrder order)
    {
        // An order alone is its own neighbour, which spares a branch on whether the queue was empty.
        order.Previous = order.Self;
        _first = _first.IsNone ? order.Self : _first;
        ref var first = ref orders[_first];
        var last = first.Previous;
        order.Next = _first;
        order.Previous = last;
        orders[last].Next = order.Self;
        first.Previous = order.Self;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(OrderTable orders, in LiveOrder order)
    {
        orders[order.Previous].Next = order.Next;
        orders[order.Next].Previous = order.Previous;
        var second = order.Next == order.Self ? default : order.Next;
        _first = _first == order.Self ? second : _first;
    }

    /// <summary>Goes through the queue, which must not change meanwhile.</summary>
    public readonly Enumerator In(OrderTable orders) => new(orders, _first);

    public struct Enumerator(OrderTable orders, Handle<LiveOrder> first)
    {
        private Handle<LiveOrder> _current;

        public readonly ref LiveOrder Current => ref orders[_current];

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_current.IsNone)
                return (_current = first).Exists;
            return (_current = Current.Next) != first;
        }
    }
}
