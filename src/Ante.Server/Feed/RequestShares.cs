using System.IO.Hashing;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Ante.Server.Feed;

/// <summary>
/// Shares out each second's retransmissions. A reader, which is an address and a port, may have another while its own count and its host's
/// add up to less than twice what is left. So one reader gets at most half, and one host two thirds however many ports it uses.
/// </summary>
/// <remarks>
/// The period is a whole second because a stock client waits that long before it repeats a request. With a shorter one it would be refused
/// sooner, and lose as much.
/// </remarks>
internal sealed class RequestShares(TimeProvider time)
{
    public const int PerSecond = 10_000;

    // Only an answer adds a reader and a host, so this never grows. The keys are seeded hashes, since a sender can choose its address.
    private readonly Dictionary<ulong, int> _counts = new(2 * PerSecond);
    private readonly long _seed = Random.Shared.NextInt64();
    private long _secondStart = time.GetTimestamp();
    private int _left = PerSecond;

    public bool TryTake(SocketAddress from)
    {
        if (time.GetElapsedTime(_secondStart).TotalSeconds >= 1)
        {
            _counts.Clear();
            (_secondStart, _left) = (time.GetTimestamp(), PerSecond);
        }

        // A socket address has the family, the port, and then the host. IPv6 puts a flow label before the host.
        var bytes = from.Buffer.Span;
        var host = XxHash3.HashToUInt64(from.Family == AddressFamily.InterNetwork ? bytes[4..8] : bytes[8..24], _seed);
        var reader = XxHash3.HashToUInt64(bytes[2..4], (long)host);
        if (_counts.GetValueOrDefault(reader) + _counts.GetValueOrDefault(host) >= 2 * _left)
            return false;

        CollectionsMarshal.GetValueRefOrAddDefault(_counts, reader, out _)++;
        CollectionsMarshal.GetValueRefOrAddDefault(_counts, host, out _)++;
        _left--;
        return true;
    }
}
