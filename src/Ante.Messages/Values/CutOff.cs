namespace Ante.Messages;

/// <summary>The local time of day from which a class takes no more orders, or <see cref="Off"/>.</summary>
public readonly record struct CutOff(Duration SinceMidnight)
{
    /// <summary>Orders are taken until the series closes.</summary>
    public static CutOff Off => new(new Duration(-1));

    /// <inheritdoc/>
    public override string ToString() => this == Off ? "off" : (default(Timestamp) + SinceMidnight).ToTimeOfDay(default);
}
