namespace Ante.Engine.Books;

/// <summary>The orders at one price, in three queues, since the rules treat each kind apart.</summary>
internal struct Level
{
    public Quantity Size;
    public Rank Rank;
    public Handle<LadderNode> Leaf;
    public OrderQueue Customers;

    /// <summary>Broker-dealers and competing market makers.</summary>
    public OrderQueue Dealers;

    public OrderQueue Makers;

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref OrderQueue QueueOf(Account account) =>
        ref account == Account.Customer ? ref Customers : ref account == Account.MarketMaker ? ref Makers : ref Dealers;
}
