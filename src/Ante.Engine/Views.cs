namespace Ante.Engine;

#pragma warning disable CA1822 // The venue that these read arrives with the rules.

/// <summary>The state of the exchange as events with <c>n</c> 0. Reading it changes nothing.</summary>
internal sealed class Views
{
    /// <summary>The day, each class's settings and underlying, each series with its phase, and each ABBO.</summary>
    public void Market(EventBuffer events)
    {
    }

    /// <summary>Every member, with its assignments, presence and kill switch.</summary>
    public void Members(EventBuffer events)
    {
    }

    /// <summary>A <see cref="BookView"/>, then all that rests or waits in a series, its timers and its indication. False if unknown.</summary>
    public bool Series(Symbol symbol, EventBuffer events) => false;

    /// <summary>One member as <see cref="Members"/> gives it, then its orders and quotes. False if unknown.</summary>
    public bool Member(Name name, EventBuffer events) => false;

    public Role? RoleOf(Name member) => null;

    public bool IsAssigned(Name member, Name optionClass) => false;

    /// <summary>Empty if the series is not listed.</summary>
    public Name ClassOf(Symbol series) => default;
}
