using System.Runtime.CompilerServices;
using Ante.Engine;
using Ante.Messages;

[module: SkipLocalsInit]

namespace Ante.Abi;

/// <summary>Turns each request into a customer's command in one electronic series, and the engine's events into reports.</summary>
internal sealed unsafe class Adapter
{
    private const int UnitsPerTick = Price.UnitsPerDollar / 200;

    private readonly Name _broker = "BRK";
    private readonly Symbol _series = "XYZ270115C00050000";
    private readonly Exchange _exchange = new();
    private readonly CommandBuffer _commands = new();
    private readonly EventBuffer _events = new();
    private readonly Transport _transport;
    private readonly void* _sink;

    public Adapter(Transport transport, void* sink)
    {
        _transport = transport;
        _sink = sink;
        var tick = TickRule.Flat(PriceOf(1));
        _commands.Add(new SetClass(_series.Root, tick, Handling: Handling.Auto, AutoMatch: Quantity.Max, Close: CutOff.Off));
        _commands.Add(new ListSeries(_series));
        _commands.Add(new AddMember(_broker, Role.Broker));
        _commands.Add(StartDay.InNewYork(new DateOnly(2027, 1, 4)));
        _commands.Add(new Underlying(_series.Root, UnderlyingState.Open));
        _commands.Add(new Rotate(_series.Root));
        _exchange.ApplyAll(_commands.Bytes, _events);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Handle(MessageType type, Request* request)
    {
        _commands.Clear();
        _events.Clear();
        _exchange.Apply(CommandFor(type, request), _events);

        var report = new Report { Sequence = request->Sequence, Id = request->Id };
        foreach (var record in _events)
        {
            if (!TryDescribe(record, ref report))
                continue;
            while (_transport.Push(_sink, &report) == 0)
            {
            }
        }
    }

    /// <summary>Null if that side of the book is empty.</summary>
    public long? BestTicks(Side side) => _exchange.Views.Best(_series, side) is { IsZero: false } best ? best.Units / UnitsPerTick : null;

    public long DepthAt(long ticks, Side side) => _exchange.Views.DepthAt(_series, side, PriceOf(ticks)).Contracts;

    /// <summary>A price out of bounds becomes 0, which the engine rejects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Price PriceOf(long ticks) =>
        Price.FromUnits((ulong)ticks <= int.MaxValue / UnitsPerTick ? (int)ticks * UnitsPerTick : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDescribe(EventRecord record, ref Report report)
    {
        if (record.Kind == EventKind.Accepted)
        {
            ref readonly var accepted = ref record.As<Accepted>();
            return Describe(ref report, ReportType.OrderAck, accepted.Side, accepted.Price, accepted.Leaves);
        }

        if (record.Kind == EventKind.Cancelled)
        {
            ref readonly var cancelled = ref record.As<Cancelled>();
            return Describe(ref report, ReportType.CancelAck, cancelled.Side, cancelled.Price, cancelled.Qty);
        }

        return record.Kind is not (EventKind.Abbo or EventKind.Booked) && TryDescribeLessCommon(record, ref report);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryDescribeLessCommon(EventRecord record, ref Report report) => record.Kind switch
    {
        EventKind.Replaced when record.As<Replaced>() is var replaced =>
            Describe(ref report, ReportType.ModifyAck, replaced.Side, replaced.Price, replaced.Leaves),
        EventKind.Fill when record.As<Fill>() is { Rule: not FillRule.Taker } fill =>
            Describe(ref report, ReportType.Trade, default, fill.Price, fill.Qty, makerId: fill.Id, takerId: report.Id),
        EventKind.Rejected when record.As<Rejected>().Command is var command and not CommandKind.Order =>
            Describe(ref report, command == CommandKind.Cancel ? ReportType.CancelReject : ReportType.ModifyReject, default, default, 0),
        _ => false,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Describe(
        ref Report report, ReportType type, Side side, Price price, Quantity size, ulong makerId = 0, ulong takerId = 0)
    {
        (report.Type, report.Side, report.MakerId, report.TakerId) = (type, side, makerId, takerId);
        (report.Ticks, report.Quantity) = ((uint)price.Units / UnitsPerTick, (uint)size.Contracts);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CommandRecord CommandFor(MessageType type, Request* request)
    {
        if (type == MessageType.Cancel)
            return _commands.Add(new Cancel(request->Id), _broker);

        var (size, price) = (new Quantity(request->Quantity), PriceOf(request->Ticks));
        if (type == MessageType.Modify)
            return _commands.Add(new Replace(request->Id, Leaves: size, Price: price), _broker);

        var tif = request->IsImmediate == 0 ? TimeInForce.Day : TimeInForce.Ioc;
        return _commands.Add(new Order(request->Id, _series, request->Side, size, price, Tif: tif), _broker);
    }
}
