namespace Ante.Gateway.Network;

/// <summary>So many messages a second, of which one second's worth may come at once.</summary>
internal sealed class RateLimit(int perSecond, TimeProvider time)
{
    private double _allowance = perSecond;
    private long _refilled = time.GetTimestamp();

    /// <summary>How many messages may be taken now.</summary>
    public int Available()
    {
        var now = time.GetTimestamp();
        _allowance = Math.Min(perSecond, _allowance + (time.GetElapsedTime(_refilled, now).TotalSeconds * perSecond));
        _refilled = now;
        return (int)_allowance;
    }

    public void Take() => _allowance--;
}
