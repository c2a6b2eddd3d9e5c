namespace Ante.Benchmarks.Flows;

/// <summary>
/// Customer orders in one series, with prices scattered over a 25% swing: 15% are immediate, a fifth of the rest are replaced, and
/// nineteen in twenty are cancelled at once. The twentieth stays, so the book is thousands of levels deep.
/// </summary>
internal sealed class SwingFlow : IFlow
{
    private const int UnitsPerTick = 50;
    private const int MiddleTicks = 33_500;
    private const int SwingTicks = MiddleTicks / 4;
    private const int MostLeftStanding = 20_000;

    private readonly Symbol _series = "XYZ270115C00050000";
    private readonly Random _random = new(25);
    private readonly Queue<ulong> _standing = [];
    private uint _orders;

    public IEnumerable<CommandBuffer> Opening()
    {
        var commands = new CommandBuffer();
        Venue.Begin(commands);
        Venue.Open(_series.Root, TickRule.Flat(Price.FromUnits(UnitsPerTick)), [_series], [], commands);
        yield return commands;
    }

    public int Next(CommandBuffer into)
    {
        // An odd multiplier scatters the ids, and repeats none.
        ulong id = ++_orders * 2_654_435_761;
        var side = (Side)_random.Next(2);
        var middle = MiddleTicks + _random.Next(SwingTicks / 2) - _random.Next(SwingTicks / 2);
        var ticks = middle + ((side == Side.Buy ? -1 : 1) * (SwingTicks / 16));
        var (qty, tif) = (_random.Next(1, 101), _random.Next(100) < 15 ? TimeInForce.Ioc : TimeInForce.Day);
        into.Add(new Order(id, _series, side, qty, Price.FromUnits(ticks * UnitsPerTick), Tif: tif), Venue.Broker);
        if (tif == TimeInForce.Ioc)
            return 1;

        var commands = 1;
        if (_random.Next(5) == 0)
        {
            var price = Price.FromUnits((ticks + (side == Side.Buy ? 1 : -1)) * UnitsPerTick);
            into.Add(new Replace(id, Leaves: new Quantity(qty + 1), Price: price), Venue.Broker);
            commands++;
        }

        if (_random.Next(20) == 0)
        {
            _standing.Enqueue(id);
            if (_standing.Count <= MostLeftStanding)
                return commands;
            id = _standing.Dequeue();
        }

        into.Add(new Cancel(id), Venue.Broker);
        return commands + 1;
    }
}
