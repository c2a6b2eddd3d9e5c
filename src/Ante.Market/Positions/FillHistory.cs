using System.Runtime.InteropServices;

namespace Ante.Market;

/// <summary>A fill as <see cref="RecentFill"/> describes it. Snapshots hold these bytes.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct PastFill(long Trade, ulong Id, HoldingKey Key, Quantity Qty, Price Price, Money CostBefore);

/// <summary>A member's latest fills, oldest first. Each new one beyond the limit takes the place of the oldest.</summary>
internal sealed class FillHistory
{
    public const int Limit = 4096;

    private readonly List<PastFill> _fills = [];
    private int _oldest;

    public int Count => _fills.Count;

    public ref PastFill this[int index] => ref CollectionsMarshal.AsSpan(_fills)[(_oldest + index) % Limit];

    public void Add(in PastFill fill)
    {
        if (_fills.Count < Limit)
        {
            _fills.Add(fill);
            return;
        }

        this[0] = fill;
        _oldest = (_oldest + 1) % Limit;
    }

    public void Save(Stream to)
    {
        var fills = CollectionsMarshal.AsSpan(_fills);
        to.WriteRecord(fills.Length);
        to.Write(MemoryMarshal.AsBytes(fills[_oldest..]));
        to.Write(MemoryMarshal.AsBytes(fills[.._oldest]));
    }

    public void Load(Stream from)
    {
        for (var left = from.ReadRecord<int>(); left > 0; left--)
            Add(from.ReadRecord<PastFill>());
    }
}
