namespace Ante.Wire;

/// <summary>The first byte of a data packet's payload. docs/protocol.md gives what follows each.</summary>
public enum MessageTag : byte
{
    Hello = (byte)'H',
    Command = (byte)'C',
    ViewRequest = (byte)'Q',

    Welcome = (byte)'W',
    Event = (byte)'E',

    /// <summary>An event that one of the connection's own inputs caused, after that input's number.</summary>
    Reply = (byte)'R',
    Progress = (byte)'P',

    /// <summary>One row of a view, after the request's id.</summary>
    ViewRow = (byte)'V',
    ViewEnd = (byte)'D',
    Goodbye = (byte)'G',
}
