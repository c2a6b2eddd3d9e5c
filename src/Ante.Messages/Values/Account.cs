namespace Ante.Messages;

/// <summary>For whom an order trades.</summary>
public enum Account : byte
{
    /// <summary>A public customer, who fills first.</summary>
    Customer = 0,

    /// <summary>A broker-dealer's own account.</summary>
    BrokerDealer = 1,

    /// <summary>A market maker of another exchange.</summary>
    CompetingMm = 2,

    /// <summary>A specialist or trader of this exchange. The exchange sets this itself.</summary>
    MarketMaker = 3,
}
