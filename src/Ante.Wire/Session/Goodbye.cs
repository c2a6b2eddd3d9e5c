namespace Ante.Wire;

/// <summary>Why the daemon ends a connection. The message's text says it for a person.</summary>
public enum Goodbye : byte
{
    BadLogin = 1,
    BadMessage = 2,

    /// <summary>A newer connection holds the same input stream.</summary>
    Superseded = 3,
    NoSuchEvent = 4,

    // The rest pass: the client may try again, here or at another address.
    Stopping = 16,
    Standby = 17,
    Busy = 18,
    TooSlow = 19,
    Silent = 20,
}
