namespace Ante.Surveillance.Tracking;

/// <summary>Contracts that count toward this quarter: positive as they trade, negative when they are busted within it.</summary>
internal readonly record struct Volume(long Trade, Name Class, Name Member, long Contracts)
{
    /// <summary>The exchange's volume, which has no member.</summary>
    public static Volume? OfExchange(EventRecord record, Floor floor) =>
        record.Is<Trade>(out var trade) ? Counted(floor, trade.Number, trade.Series, default, trade.Qty.Contracts)
        : record.Is<Busted>(out var busted) ? Counted(floor, busted.Trade, busted.Series, default, -busted.Qty.Contracts)
        : null;

    public static Volume? OfTrader(EventRecord record, Floor floor) =>
        record.Is<Fill>(out var fill) && floor.Is(fill.Member, Role.Trader)
            ? Counted(floor, fill.Trade, fill.Series, fill.Member, fill.Qty.Contracts)
            : record.Is<FillBusted>(out var busted) && floor.Is(busted.Member, Role.Trader)
                ? Counted(floor, busted.Trade, busted.Series, busted.Member, -busted.Qty.Contracts)
                : null;

    private static Volume? Counted(Floor floor, long trade, Symbol series, Name member, long contracts) =>
        floor.IsOfThisQuarter(trade) && floor.ClassOf(series) is { IsEmpty: false } name
            ? new Volume(trade, name, member, contracts)
            : null;
}
