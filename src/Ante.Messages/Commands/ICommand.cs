namespace Ante.Messages;

/// <summary>
/// An input to the exchange. Its binary form is its packed memory, and its text and JSON forms follow from its constructor.
/// </summary>
public interface ICommand
{
    /// <summary>Which command this is.</summary>
    CommandKind Kind { get; }
}
