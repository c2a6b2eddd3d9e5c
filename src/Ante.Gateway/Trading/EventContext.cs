using Ante.Client;

namespace Ante.Gateway;

/// <summary>An event, where it came from, and the session's request that caused it, if one did.</summary>
internal readonly record struct EventContext(int Partition, ExchangeEvent Event, Request? Request = null, RequestPart? Part = null)
{
    /// <summary>Made from the event's number, so it is the same in every session and after any restart.</summary>
    public string ExecId => string.Create(null, stackalloc char[32], $"{Partition + 1}-{Event.N}");

    public long Seq => Event.Record.Seq;

    public Timestamp Time => Event.Record.Time;

    /// <summary>The exchange's local date.</summary>
    public Date Day => DateOnly.FromDateTime(Time.ToDateTimeOffset().UtcDateTime.AddMinutes(Event.Record.UtcOffset.Minutes));
}
