namespace Ante.WebApi;

/// <summary>A part of a session that has logins of its own to the daemons.</summary>
internal interface ISessionPart : IAsyncDisposable
{
    bool HasEnded { get; }
}

/// <summary>Opens a part when it is first wanted, and again if it has ended. The opening goes on if whoever wanted it gives up.</summary>
internal sealed class Renewable<T>(Func<CancellationToken, Task<T>> open) : IAsyncDisposable
    where T : class, ISessionPart
{
    // This is never disposed, because an opening may still read it. It has no timer, so nothing leaks.
    private readonly CancellationTokenSource _closed = new();
    private readonly Lock _gate = new();
    private Task<T>? _part;

    public Task<T> GetAsync(CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_part is null or { IsFaulted: true } or { IsCompletedSuccessfully: true, Result.HasEnded: true })
                _part = ReplaceAsync(_part, open);
            return _part.WaitAsync(cancellation);
        }
    }

    /// <summary>Closes a part and opens another in its place, unless someone else has done so already.</summary>
    public Task<T> RenewAsync(T old, Func<CancellationToken, Task<T>> openAnother, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_part is { IsCompletedSuccessfully: true } && _part.Result == old)
                _part = ReplaceAsync(_part, openAnother);
        }

        return GetAsync(cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        Task<T>? last;
        lock (_gate)
            last = _part;
        await CloseAsync(last);
    }

    private static async Task CloseAsync(Task<T>? part)
    {
        await (part ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        if (part is { IsCompletedSuccessfully: true })
            await part.Result.DisposeAsync();
    }

    private async Task<T> ReplaceAsync(Task<T>? ended, Func<CancellationToken, Task<T>> openNext)
    {
        await CloseAsync(ended);
        _closed.Token.ThrowIfCancellationRequested();
        return await openNext(_closed.Token);
    }
}
