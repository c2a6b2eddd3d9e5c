namespace Ante.Engine.Books;

/// <summary>Levels in order of rank. <see cref="Ladders"/> holds them and does the work; an empty ladder is just these few bytes.</summary>
internal struct Ladder
{
    public Rank BestRank;
    public Handle<Level> Best;
    public Handle<LadderNode> Root;

    /// <summary>How many low bits of a rank are dropped. The class's tick keeps two prices from sharing all the others.</summary>
    public int Grain;
}

/// <summary>Six bits of a rank pick one of 64 children: levels in a leaf, nodes above.</summary>
internal struct LadderNode
{
    public const int Bits = 6;

    /// <summary>A bit for each child that is there.</summary>
    public ulong Occupied;

    public Handle<LadderNode> Parent;

    /// <summary>Where this node's six bits lie in a rank.</summary>
    public int Shift;

    /// <summary>The higher bits, which all ranks under this node share.</summary>
    public long Prefix;

    public ChildIndexes Children;

    public readonly int SlotOf(Rank rank) => (int)((long)rank.Value >> Shift) & 63;

    public readonly bool Covers(Rank rank) => (long)rank.Value >> (Shift + Bits) == Prefix;

    public readonly bool Has(int slot) => (Occupied >> slot & 1) != 0;

    [InlineArray(1 << Bits)]
    public struct ChildIndexes
    {
        private int _element;
    }
}
