namespace Ante.Surveillance.Tracking;

/// <summary>When something happened: the trading day, the instant and the input.</summary>
internal readonly record struct Moment(DateOnly Date, Timestamp Time, UtcOffset UtcOffset, long Seq)
{
    public string TimeOfDay => Time.ToTimeOfDay(UtcOffset);

    public decimal SecondsSince(Moment earlier) => (Time - earlier.Time).Nanoseconds / 1e9m;

    public bool IsLaterThan(Moment earlier, Duration allowed) => Time > earlier.Time + allowed;
}
