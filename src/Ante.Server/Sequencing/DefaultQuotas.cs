using Ante.Engine;

namespace Ante.Server.Sequencing;

/// <summary>
/// Says when the daemon must journal default quotas: once a pool is so full that one member might be near its share, unless the operator
/// has set them. Until then the first release can replay the journal.
/// </summary>
internal static class DefaultQuotas
{
    public const int Orders = 1_000_000;
    public const int Takes = 2500;

    /// <summary>The pools are looked at before each batch.</summary>
    private const int OrdersToSpare = 50_000;
    private const int TakesToSpare = 2000;

    public static Quota? Due(Exchange exchange) =>
        exchange is { DefaultOrderQuota: 0, LiveOrders: >= Orders - OrdersToSpare } ? new Quota(Orders: Orders)
        : exchange is { DefaultTakeQuota: 0, WaitingTakes: >= Takes - TakesToSpare } ? new Quota(Takes: Takes)
        : null;
}
