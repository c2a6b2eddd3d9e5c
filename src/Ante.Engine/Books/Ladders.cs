using System.Numerics;

namespace Ante.Engine.Books;

/// <summary>
/// Keeps every <see cref="Ladder"/> as a radix tree of bitmaps, only as tall as its range of prices needs. Finding, adding and
/// removing a level take a step for each 64-fold of that range, however many levels there are.
/// </summary>
internal sealed class Ladders
{
    private Pool<Level> _levels = new();
    private Pool<LadderNode> _nodes = new();

    public ref Level this[Handle<Level> handle] => ref _levels[handle];

    /// <summary>The grain at which no two prices on a grid fall together.</summary>
    public static int GrainOf(TickRule tick) => BitOperations.Log2((uint)tick.At(default).Units);

    /// <summary>Finds the level of a rank, or adds an empty one. Levels may move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Handle<Level> FindOrAdd(ref Ladder ladder, Rank rank, int grain)
    {
        if (ladder.Root.IsNone || !_nodes[ladder.Root].Covers(rank))
            Widen(ref ladder, rank, grain);

        var leaf = LeafFor(ladder, rank);
        ref var node = ref _nodes[leaf];
        var slot = node.SlotOf(rank);
        if (node.Has(slot))
        {
            var found = new Handle<Level>(node.Children[slot]);
            return _levels[found].Rank == rank ? found : Refine(ref ladder, rank);
        }

        var added = _levels.Rent();
        _levels[added] = new Level { Rank = rank, Leaf = leaf };
        node.Children[slot] = added.Index;
        node.Occupied |= 1UL << slot;
        if (rank > ladder.BestRank)
            (ladder.BestRank, ladder.Best) = (rank, added);
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(ref Ladder ladder, Handle<Level> handle)
    {
        ref var level = ref _levels[handle];
        var nearest = level.Leaf;
        ref var leaf = ref _nodes[nearest];
        leaf.Occupied &= ~(1UL << leaf.SlotOf(level.Rank));
        if (leaf.Occupied == 0)
            nearest = Prune(ref ladder, nearest, level.Rank);

        if (handle == ladder.Best)
        {
            ladder.Best = nearest.IsNone ? default : BestUnder(nearest, ladder.Grain, ulong.MaxValue);
            ladder.BestRank = _levels[ladder.Best].Rank;
        }

        _levels.Return(handle);
    }

    /// <summary>The next worse level, if there is one.</summary>
    public Handle<Level> After(in Ladder ladder, Handle<Level> handle)
    {
        var rank = _levels[handle].Rank;
        for (var at = _levels[handle].Leaf; at.Exists; at = _nodes[at].Parent)
        {
            var worse = (1UL << _nodes[at].SlotOf(rank)) - 1;
            if ((_nodes[at].Occupied & worse) != 0)
                return BestUnder(at, ladder.Grain, worse);
        }

        return default;
    }

    /// <summary>Goes through a ladder that does not change meanwhile, best level first.</summary>
    public Enumerator In(in Ladder ladder) => new(this, ladder);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<Level> BestUnder(Handle<LadderNode> at, int grain, ulong among)
    {
        for (; ; among = ulong.MaxValue)
        {
            ref var node = ref _nodes[at];
            var child = node.Children[BitOperations.Log2(node.Occupied & among) & 63];
            if (node.Shift == grain)
                return new Handle<Level>(child);
            at = new Handle<LadderNode>(child);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Handle<LadderNode> LeafFor(in Ladder ladder, Rank rank)
    {
        var at = ladder.Root;
        for (var shift = _nodes[at].Shift; shift != ladder.Grain; shift -= LadderNode.Bits)
        {
            ref var node = ref _nodes[at];
            var slot = (int)((long)rank.Value >> shift) & 63;
            at = node.Has(slot) ? new Handle<LadderNode>(node.Children[slot]) : Adopt(at, slot, NewNode(rank, shift - LadderNode.Bits));
        }

        return at;
    }

    /// <summary>Plants a tree, or puts new roots above it until it covers the rank.</summary>
    private void Widen(ref Ladder ladder, Rank rank, int grain)
    {
        if (ladder.Root.IsNone)
            (ladder.Root, ladder.Grain) = (NewNode(rank, grain), grain);

        while (!_nodes[ladder.Root].Covers(rank))
        {
            var taller = NewNode(ladder.BestRank, _nodes[ladder.Root].Shift + LadderNode.Bits);
            Adopt(taller, _nodes[taller].SlotOf(ladder.BestRank), ladder.Root);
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
            ladder.Root = at = new Handle<LadderNode>(_nodes[at].Children[BitOperations.Log2(_nodes[at].Occupied)]);
            _nodes[at].Parent = default;
        }

        return at;
    }

    /// <summary>Two prices fell together, as the tick was made finer. Moves the levels, handles intact, to a tree with no grain.</summary>
    private Handle<Level> Refine(ref Ladder ladder, Rank rank)
    {
        var fine = default(Ladder);
        while (ladder.Best is { Exists: true } handle)
        {
            // The pool hands back what it was given last.
            var level = _levels[handle];
            Remove(ref ladder, handle);
            FindOrAdd(ref fine, level.Rank, grain: 0);
            _levels[handle] = level with { Leaf = _levels[handle].Leaf };
        }

        ladder = fine;
        return FindOrAdd(ref ladder, rank, grain: 0);
    }

    private Handle<LadderNode> NewNode(Rank rank, int shift)
    {
        var handle = _nodes.Rent();
        ref var node = ref _nodes[handle];
        (node.Occupied, node.Parent, node.Shift, node.Prefix) = (0, default, shift, (long)rank.Value >> (shift + LadderNode.Bits));
        return handle;
    }

    private Handle<LadderNode> Adopt(Handle<LadderNode> parent, int slot, Handle<LadderNode> child)
    {
        _nodes[parent].Children[slot] = child.Index;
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
