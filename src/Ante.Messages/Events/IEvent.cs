namespace Ante.Messages;

/// <summary>
/// An output of the exchange. Its binary form is its packed memory, and its text and JSON forms follow from its constructor.
/// </summary>
public interface IEvent
{
    /// <summary>Which event this is.</summary>
    EventKind Kind { get; }

    /// <summary>Who may see it.</summary>
    Audience Audience { get; }
}
