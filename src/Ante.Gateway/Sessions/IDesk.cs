using Ante.Gateway.Trading;

namespace Ante.Gateway.Sessions;

/// <summary>What a session makes of its client's messages and the exchange's events.</summary>
internal interface IDesk
{
    /// <summary>False for a kind of message that the gateway does not know.</summary>
    /// <exception cref="Fix.RefusedException">The message is refused, and FIX has no answer of its own for that.</exception>
    ValueTask<bool> TakeAsync(FixMessage message);

    void OnEvent(Arrival at);

    /// <summary>No more events will come of this request.</summary>
    void Finish(Request request);
}
