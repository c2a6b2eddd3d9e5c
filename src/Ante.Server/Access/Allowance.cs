using System.Diagnostics;

namespace Ante.Server.Access;

/// <summary>A login's message rate, shared by its connections: a bucket that holds one second's worth.</summary>
internal sealed class Allowance(int rate)
{
    private double _messages = rate;
    private long _refilled = Stopwatch.GetTimestamp();

    public int Rate { get; set; } = rate;

    public bool IsSpent => _messages < 1;

    /// <summary>A message with a list may overdraw it.</summary>
    public void Spend(int messages) => _messages -= messages;

    public void Refill()
    {
        var now = Stopwatch.GetTimestamp();
        (_messages, _refilled) = (Math.Min(Rate, _messages + ((double)(now - _refilled) * Rate / Stopwatch.Frequency)), now);
    }
}
