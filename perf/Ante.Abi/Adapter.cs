using System.Runtime.CompilerServices;
using Ante.Engine;
using Ante.Messages;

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
        _commands.Add(new SetClass(_series.Root, TickRule.Flat(PriceOf(1)), Handling: Handling.Auto, Close: CutOff.Off));
        _commands.Add(new ListSeries(_series));
        _commands.Add(new AddMember(_broker, Role.Broker));
        _commands.Add(StartDay.InNewYork(new DateOnly(2027, 1, 4)));
        _commands.Add(new Underlying(_series.Root, UnderlyingState.Open));
        _commands.Add(new Rotate(_series.Root));
        _exchange.ApplyAll(_commands.Bytes, _events);
    }

    [SkipLocalsInit]
    public void Handle(MessageType type, Request* request)
    {
        _commands.Clear();
        _events.Clear();
        AddCommand(type, request);
        _exchange.Apply(new CommandRecord(_commands.Bytes), _events);
        foreach (var record in _events)
        {
            if (record.Kind == EventKind.Accepted)
            {
                ref readonly var accepted = ref record.As<Accepted>();
                Push(ReportType.OrderAck, request, accepted.Side, accepted.Price, accepted.Leaves);
            }
            else if (record.Kind == EventKind.Cancelled)
            {
                ref readonly var cancelled = ref record.As<Cancelled>();
                Push(ReportType.CancelAck, request, cancelled.Side, cancelled.Price, cancelled.Qty);
            }
            else if (record.Kind == EventKind.Fill && record.As<Fill>().Rule != FillRule.Taker)
            {
                ref readonly var fill = ref record.As<Fill>();
                Push(ReportType.Trade, request, default, fill.Price, fill.Qty, makerId: fill.Id, takerId: request->Id);
            }
            else if (record.Kind == EventKind.Replaced)
            {
                ref readonly var replaced = ref record.As<Replaced>();
                Push(ReportType.ModifyAck, request, replaced.Side, replaced.Price, replaced.Leaves);
            }
            else if (record.Kind == EventKind.Rejected && type != MessageType.NewOrder)
            {
                Push(type == MessageType.Cancel ? ReportType.CancelReject : ReportType.ModifyReject, request, default, default, default);
            }
        }
    }

    /// <summary>The orders that rest on one side of the engine's book, best first.</summary>
    public List<(long Ticks, long Contracts)> Book(Side side)
    {
        _events.Clear();
        _exchange.Views.Series(_series, _events);
        var orders = new List<(long, long)>();
        foreach (var record in _events)
        {
            if (record.Is<Resting>(out var order) && order.Side == side)
                orders.Add((order.Price.Units / UnitsPerTick, order.Qty.Contracts));
        }

        return orders;
    }

    /// <summary>A price out of bounds becomes 0, which the engine rejects.</summary>
    private static Price PriceOf(long ticks) => Price.FromUnits((ulong)ticks <= int.MaxValue / UnitsPerTick ? (int)ticks * UnitsPerTick : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCommand(MessageType type, Request* request)
    {
        if (type == MessageType.NewOrder)
        {
            var tif = request->IsImmediate == 0 ? TimeInForce.Day : TimeInForce.Ioc;
            _commands.Add(new Order(request->Id, _series, request->Side, request->Quantity, PriceOf(request->Ticks), Tif: tif), _broker);
        }
        else if (type == MessageType.Cancel)
        {
            _commands.Add(new Cancel(request->Id), _broker);
        }
        else
        {
            _commands.Add(new Replace(request->Id, Leaves: new Quantity(request->Quantity), Price: PriceOf(request->Ticks)), _broker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(ReportType type, Request* request, Side side, Price price, Quantity quantity, ulong makerId = 0, ulong takerId = 0)
    {
        var report = new Report
        {
            Type = type,
            Side = side,
            Sequence = request->Sequence,
            Id = request->Id,
            Ticks = (uint)price.Units / UnitsPerTick,
            Quantity = (uint)quantity.Contracts,
            MakerId = makerId,
            TakerId = takerId,
        };
        while (_transport.Push(_sink, &report) == 0)
        {
        }
    }
}
