namespace Ante.Benchmarks;

/// <summary>The members and the day that every benchmark starts from.</summary>
internal static class Venue
{
    public static readonly Name Broker = "BRK";

    /// <summary>The specialist, then the traders.</summary>
    public static readonly Name[] Makers = [.. Enumerable.Range(0, 20).Select(i => Name.Parse($"MM{i}"))];

    public static readonly StartDay Day = StartDay.InNewYork(new DateOnly(2027, 1, 4));

    public static void Begin(CommandBuffer into)
    {
        into.Add(Day);
        into.Add(new AddMember(Broker, Role.Broker));
        for (var i = 0; i < Makers.Length; i++)
            into.Add(new AddMember(Makers[i], i == 0 ? Role.Specialist : Role.Trader));
    }

    /// <summary>Lists an electronic class, assigns its makers and opens it.</summary>
    public static void Open(Name root, TickRule tick, IEnumerable<Symbol> series, IEnumerable<Name> makers, CommandBuffer into)
    {
        into.Add(new SetClass(root, tick, Handling: Handling.Auto, Close: CutOff.Off));
        foreach (var symbol in series)
            into.Add(new ListSeries(symbol));
        foreach (var maker in makers)
            into.Add(new Assign(maker, root));
        into.Add(new Underlying(root, UnderlyingState.Open));
        into.Add(new Rotate(root));
    }
}
