using System.Runtime.InteropServices;
using Ante.Messages;

namespace Ante.Abi;

/// <summary>Each order's last price. The interface reports it on a cancel, and a <c>cancelled</c> event does not carry it.</summary>
internal sealed class OrderPrices
{
    private readonly Price[] _bySmallId = new Price[1 << 21];
    private readonly Dictionary<ulong, Price> _byLargeId = [];

    /// <summary>Touches every page now, and not one by one as the orders come.</summary>
    public OrderPrices() => Array.Fill(_bySmallId, Price.Max);

    public ref Price this[ulong id] =>
        ref id < (ulong)_bySmallId.Length ? ref _bySmallId[id] : ref CollectionsMarshal.GetValueRefOrAddDefault(_byLargeId, id, out _);
}
