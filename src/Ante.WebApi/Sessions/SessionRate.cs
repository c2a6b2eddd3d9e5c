using Ante.Wire;

namespace Ante.WebApi;

/// <summary>A login's messages a second. Work is charged afterwards, so a large request makes the next ones wait.</summary>
internal sealed class SessionRate(int rate, TimeProvider time)
{
    private const int BytesOfMessage = 1024;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly TokenBucket _bucket = new(rate, time);

    /// <summary>Charges for one message, or refuses it.</summary>
    public void Admit()
    {
        if (!TryTake())
            throw RefusalException.TooMany($"this login may send {rate} messages a second; nothing was done, so try again");
    }

    /// <summary>Charges for one message, once it is within the rate.</summary>
    public async ValueTask WaitAsync(CancellationToken cancellation)
    {
        while (!TryTake())
            await Task.Delay(PollInterval, cancellation);
    }

    public void Charge(int messages)
    {
        lock (_bucket)
            _bucket.Take(Math.Max(0, messages));
    }

    public void ChargeForBytes(int bytes) => Charge(bytes / BytesOfMessage);

    private bool TryTake()
    {
        lock (_bucket)
        {
            if (_bucket.Refill() == 0)
                return false;
            _bucket.Take();
            return true;
        }
    }
}
