using System.Net.Sockets;
using Ante.Wire;

namespace Ante.Server.Network;

/// <summary>
/// Closes sockets on the thread pool, after their last bytes. Closing one that has unread input would reset it, and the client might
/// never read why.
/// </summary>
internal sealed class Farewells
{
    private const int MostAtOnce = 2048;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly byte[] _discarded = new byte[16 * 1024];
    private int _underWay;

    public void Say(Socket socket, ReadOnlyMemory<byte> last) => Start(socket, last, letsItSpeakFirst: false);

    /// <summary>Answers a client's login with a goodbye.</summary>
    public void TurnAway(Socket socket, Goodbye reason, string text)
    {
        var answer = new SocketBuffer(256);
        SoupLogin.AppendAcceptance(answer, session: 0);
        Message.Append(answer, MessageTag.Goodbye, reason, text);
        Start(socket, answer.Memory, letsItSpeakFirst: true);
    }

    public async Task FinishAsync()
    {
        while (Volatile.Read(ref _underWay) > 0)
            await Task.Delay(5);
    }

    private void Start(Socket socket, ReadOnlyMemory<byte> last, bool letsItSpeakFirst)
    {
        if (last.IsEmpty || _underWay >= MostAtOnce)
        {
            socket.Dispose();
            return;
        }

        Interlocked.Increment(ref _underWay);
        _ = Task.Run(() => SayAsync(socket, last, letsItSpeakFirst));
    }

    private async Task SayAsync(Socket socket, ReadOnlyMemory<byte> last, bool letsItSpeakFirst)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            if (letsItSpeakFirst)
                await socket.ReceiveAsync(_discarded, patience.Token);
            await socket.SendAsync(last, patience.Token);
            socket.Shutdown(SocketShutdown.Send);
            while (await socket.ReceiveAsync(_discarded, patience.Token) > 0)
                await Task.Yield();
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            // It was going to be closed either way.
        }
        finally
        {
            socket.Dispose();
            Interlocked.Decrement(ref _underWay);
        }
    }
}
