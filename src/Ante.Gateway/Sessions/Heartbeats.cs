namespace Ante.Gateway;

/// <summary>Tells when a session must send a heartbeat, test a silent client, or give it up.</summary>
internal sealed class Heartbeats(TimeSpan interval, TimeProvider time)
{
    /// <summary>The standard allows "a reasonable transmission time" beyond the interval, and suggests a fifth of it.</summary>
    private const double Allowance = 1.2;

    /// <summary>Only a later message shows that a garbled one has left a gap, so the client is soon asked for one.</summary>
    private static readonly TimeSpan SilenceAfterGarbled = TimeSpan.FromSeconds(1);

    private long _lastSent = time.GetTimestamp();
    private long _lastReceived = time.GetTimestamp();
    private long _queued;
    private long? _garbledAt;
    private bool _hasReceived;
    private bool _isTesting;

    public enum Due
    {
        Nothing,
        Heartbeat,
        TestRequest,
        Disconnect,
    }

    public void OnReceived() => (_hasReceived, _garbledAt) = (true, null);

    public void OnGarbled() => _garbledAt ??= time.GetTimestamp();

    /// <summary>Call it several times a second, with the count of messages sent so far.</summary>
    public Due Check(long queued)
    {
        var now = time.GetTimestamp();
        if (queued != _queued)
            (_lastSent, _queued) = (now, queued);
        if (_hasReceived)
            (_lastReceived, _hasReceived, _isTesting) = (now, false, false);

        var silence = time.GetElapsedTime(_lastReceived, now);
        var due = silence >= 2 * Allowance * interval ? Due.Disconnect
            : _isTesting ? Due.Nothing
            : silence >= Allowance * interval || time.GetElapsedTime(_garbledAt ?? now, now) >= SilenceAfterGarbled ? Due.TestRequest
            : time.GetElapsedTime(_lastSent, now) >= interval - SessionLoop.TickInterval ? Due.Heartbeat
            : Due.Nothing;
        if (due is Due.TestRequest or Due.Heartbeat)
            (_lastSent, _queued, _isTesting) = (now, queued + 1, due == Due.TestRequest);
        return due;
    }
}
