using System.Numerics;

namespace Ante.Engine.Books;

/// <summary>
/// Keeps every <see cref="Ladder"/> as a radix tree of bitmaps, only as tall as its range of prices needs. Finding, adding and
/// removing a level take a step for each 64-fold of that range, however many levels there are. A new best level is usually removed
/// before a better one arrives, so it is inserted in the tree only when one does.
/// </summary>
internal sealed class Ladders
{
    private Pool<Level> _levels = new();
    private Pool<LadderNode> _nodes = new();

    public ref Level this[Handle<Level> handle]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _levels[handle];
    }

    /// <summary>Finds the level of a rank, or adds an empty one. Levels may move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Handle<Level> FindOrAdd(ref Ladder ladder, Rank rank, OptionClass optionClass)
    {
        if (rank <= ladder.BestRank)
            return rank == ladder.BestRank ? ladder.Best : FindOrInsert(ref ladder, rank, default, optionClass.Grid.Grain);

        if (ladder.Best != ladder.BestInTree)
            FindOrInsert(ref ladder, ladder.BestRank, ladder.Best, optionClass.Grid.Grain);
        ladder.BestRank = rank;
        return ladder.Best = NewLevel(rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(ref Ladder ladder, Handle<Level> handle)
    {
        if (_levels[handle].Leaf.Exists)
            RemoveFromTree(ref ladder, handle);

        if (handle == ladder.Best)
        {
            ladder.Best = ladder.BestInTree;
            ladder.BestRank = _levels[ladder.Best].Rank;
        }

        _levels.Return(handle);
    }

    public Handle<Level> Find(in Ladder ladder, Rank rank)
    {
        if (rank >= ladder.BestRank)
            return rank == ladder.BestRank ? ladder.Best : default;

        for (var at = ladder.Root; _nodes[at].Covers(rank) && _nodes[at].Has(_nodes[at].SlotOf(rank));)
        {
            var child = _nodes[at].Child(_nodes[at].SlotOf(rank));
            if (_nodes[at].Shift == ladder.Grain)
                return _levels[new(child)].Rank == rank ? new(child) : default;
            at = new(child);
        }

        return default;
    }

    /// <summary>Returns the level's new size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quantity Resize(ref Level level, Quantity change)
    {
        if (level.IsSummed)
        {
            level.IsSummed = false;
            ForgetSums(level.Leaf);
        }

        return level.Size += change;
    }

    /// <summary>The contracts at a rank or better. Sums are kept from one call to the next, so it adds up only what has changed.</summary>
    public Quantity SizeDownTo(in Ladder ladder, Rank worst)
    {
        var size = ladder.Best != ladder.BestInTree && ladder.BestRank >= worst ? _levels[ladder.Best].Size : 0;
        for (var at = ladder.Root; at.Exists;)
        {
            ref var node = ref _nodes[at];
            if (!node.Covers(worst))
                return size + (_levels[ladder.BestInTree].Rank > worst ? SumOf(at, ladder.Grain) : 0);

            var slot = node.SlotOf(worst);
            size += SumOfChildren(ref node, ladder.Grain, ~1UL << slot);
            var child = node.Has(slot) ? node.Child(slot) : 0;
            if (node.Shift == ladder.Grain)
                return size + (_levels[new(child)].Rank >= worst ? _levels[new(child)].Size : 0);
            at = new(child);
        }

        return size;
    }

    /// <summary>The next worse level, if there is one.</summary>
    public Handle<Level> After(in Ladder ladder, Handle<Level> handle)
    {
        ref var level = ref _levels[handle];
        return level.Leaf.IsNone ? ladder.BestInTree : BestBelow(level.Leaf, ladder.Grain, level.Rank);
    }

    /// <summary>The best level that is no better than a rank, if there is one.</summary>
    public Handle<Level> AtOrAfter(in Ladder ladder, Rank rank)
    {
        if (ladder.BestRank <= rank || _levels[ladder.BestInTree].Rank <= rank)
            return ladder.BestRank <= rank ? ladder.Best : ladder.BestInTree;
        if (!_nodes[ladder.Root].Covers(rank))
            return default;

        var at = ladder.Root;
        while (_nodes[at].Has(_nodes[at].SlotOf(rank)))
        {
            var child = _nodes[at].Child(_nodes[at].SlotOf(rank));
            if (_nodes[at].Shift == ladder.Grain)
                return _levels[new(child)].Rank <= rank ? new(child) : After(ladder, new(child));
            at = new(child);
        }

        return BestBelow(at, ladder.Grain, rank);
    }

    /// <summary>Goes through a ladder that does not change meanwhile, best level first.</summary>
    public Enumerator In(in Ladder ladder) => new(this, ladder);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<Level> NewLevel(Rank rank)
    {
        var handle = _levels.Rent();
        ref var level = ref _levels[handle];
        level = default;
        level.Rank = rank;
        return handle;
    }

    /// <summary>Finds a rank in the tree. If it is not there, inserts the given level, or a new one if none is given.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Handle<Level> FindOrInsert(ref Ladder ladder, Rank rank, Handle<Level> level, int grain)
    {
        if (ladder.Root.IsNone || !_nodes[ladder.Root].Covers(rank))
            Widen(ref ladder, rank, grain);

        var at = ladder.Root;
        ref var node = ref _nodes[at];
        var slot = node.SlotOf(rank);
        while (node.Shift != ladder.Grain)
        {
            at = node.Has(slot) ? new(node.Child(slot)) : Attach(at, slot, NewNode(rank, node.Shift - LadderNode.Bits));
            node = ref _nodes[at];
            slot = node.SlotOf(rank);
        }

        if (node.Has(slot))
        {
            var found = new Handle<Level>(node.Child(slot));
            return _levels[found].Rank == rank ? found : FindOrInsert(ref Refine(ref ladder), rank, level, grain: 0);
        }

        level = level.Exists ? level : NewLevel(rank);
        if (!node.Sum.IsZero)
            ForgetSums(at);
        _levels[level].Leaf = at;
        node.Child(slot) = level.Index;
        node.Occupied |= 1UL << slot;
        if (rank > _levels[ladder.BestInTree].Rank)
            ladder.BestInTree = level;
        return level;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RemoveFromTree(ref Ladder ladder, Handle<Level> handle)
    {
        var (nearest, rank) = (_levels[handle].Leaf, _levels[handle].Rank);
        ref var leaf = ref _nodes[nearest];
        if ((leaf.Occupied &= ~(1UL << leaf.SlotOf(rank))) == 0)
            nearest = Prune(ref ladder, nearest, rank);
        if (handle == ladder.BestInTree)
            ladder.BestInTree = nearest.IsNone ? default : BestUnder(nearest, ladder.Grain, ulong.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<Level> BestUnder(Handle<LadderNode> at, int grain, ulong among)
    {
        for (; ; among = ulong.MaxValue)
        {
            ref var node = ref _nodes[at];
            var child = node.Child(BitOperations.Log2(node.Occupied & among));
            if (node.Shift == grain)
                return new Handle<Level>(child);
            at = new Handle<LadderNode>(child);
        }
    }

    /// <summary>The best level in the slots below a rank's, looking from a node that covers the rank up to the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<Level> BestBelow(Handle<LadderNode> at, int grain, Rank rank)
    {
        for (; at.Exists; at = _nodes[at].Parent)
        {
            var worse = (1UL << _nodes[at].SlotOf(rank)) - 1;
            if ((_nodes[at].Occupied & worse) != 0)
                return BestUnder(at, grain, worse);
        }

        return default;
    }

    private Quantity SumOf(Handle<LadderNode> at, int grain)
    {
        ref var node = ref _nodes[at];
        return node.Sum.IsZero ? node.Sum = SumOfChildren(ref node, grain, ulong.MaxValue) : node.Sum;
    }

    private Quantity SumOfChildren(ref LadderNode node, int grain, ulong among)
    {
        var sum = default(Quantity);
        for (var slots = node.Occupied & among; slots != 0; slots &= slots - 1)
        {
            var child = node.Child(BitOperations.TrailingZeroCount(slots));
            if (node.Shift == grain)
                _levels[new(child)].IsSummed = true;
            sum += node.Shift == grain ? _levels[new(child)].Size : SumOf(new(child), grain);
        }

        return sum;
    }

    /// <summary>A node has a sum only if all under it have, so this stops at the first that has none.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ForgetSums(Handle<LadderNode> at)
    {
        for (; !_nodes[at].Sum.IsZero; at = _nodes[at].Parent)
            _nodes[at].Sum = 0;
    }

    /// <summary>Creates the tree if there is none, and adds roots above it until it covers the rank.</summary>
    private void Widen(ref Ladder ladder, Rank rank, int grain)
    {
        if (ladder.Root.IsNone)
            (ladder.Root, ladder.Grain) = (NewNode(rank, grain), grain);

        for (var inside = _levels[ladder.BestInTree].Rank; !_nodes[ladder.Root].Covers(rank);)
        {
            var taller = NewNode(inside, _nodes[ladder.Root].Shift + LadderNode.Bits);
            Attach(taller, _nodes[taller].SlotOf(inside), ladder.Root);
            ladder.Root = taller;
        }
    }

    /// <summary>Drops an empty node and the parents that this empties. Returns the lowest node left on that path, or the root.</summary>
    private Handle<LadderNode> Prune(ref Ladder ladder, Handle<LadderNode> at, Rank rank)
    {
        while (_nodes[at].Occupied == 0)
        {
            _nodes.Return(at);
            at = _nodes[at].Parent;
            if (at.IsNone)
                return ladder.Root = default;
            _nodes[at].Occupied &= ~(1UL << _nodes[at].SlotOf(rank));
        }

        // A root with one child would only make every search longer.
        while (at == ladder.Root && _nodes[at].Shift != ladder.Grain && BitOperations.IsPow2(_nodes[at].Occupied))
        {
            _nodes.Return(at);
            ladder.Root = at = new Handle<LadderNode>(_nodes[at].Child(BitOperations.Log2(_nodes[at].Occupied)));
            _nodes[at].Parent = default;
        }

        return at;
    }

    /// <summary>A finer tick has put two prices in one slot. Moves the levels to a tree that drops no bits.</summary>
    private ref Ladder Refine(ref Ladder ladder)
    {
        var fine = ladder with { Root = default, BestInTree = default };
        while (ladder.BestInTree is { Exists: true } handle)
        {
            RemoveFromTree(ref ladder, handle);
            FindOrInsert(ref fine, _levels[handle].Rank, handle, grain: 0);
        }

        ladder = fine;
        return ref ladder;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<LadderNode> NewNode(Rank rank, int shift)
    {
        var handle = _nodes.Rent();
        ref var node = ref _nodes[handle];
        (node.Occupied, node.Parent, node.Shift, node.Prefix) = (0, default, shift, (long)rank.Value >> (shift + LadderNode.Bits));
        node.Sum = 0;
        return handle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<LadderNode> Attach(Handle<LadderNode> parent, int slot, Handle<LadderNode> child)
    {
        if (!_nodes[parent].Sum.IsZero)
            ForgetSums(parent);
        _nodes[parent].Child(slot) = child.Index;
        _nodes[parent].Occupied |= 1UL << slot;
        _nodes[child].Parent = parent;
        return child;
    }

    public struct Enumerator(Ladders ladders, Ladder ladder)
    {
        private Handle<Level> _current;

        public readonly ref Level Current => ref ladders[_current];

        public readonly Enumerator GetEnumerator() => this;

        public bool MoveNext() => (_current = _current.IsNone ? ladder.Best : ladders.After(ladder, _current)).Exists;
    }
}
