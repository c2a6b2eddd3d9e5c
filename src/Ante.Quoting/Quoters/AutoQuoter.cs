using System.Diagnostics;
using Ante.Client;
using Ante.Messages;
using Ante.Messages.Text;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;
using Ante.Quoting.Settings;

namespace Ante.Quoting.Quoters;

/// <summary>Runs a <see cref="Quoter"/> over a connection, as <c>ante autoquote</c> does.</summary>
internal sealed class AutoQuoter
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ReloadEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan PatienceOnStopping = TimeSpan.FromSeconds(5);

    private readonly Market _market = new();
    private readonly CommandBuffer _commands = new();
    private readonly Dictionary<string, long> _saidAt = [];
    private readonly ExchangeClient _client;
    private readonly SettingsFile? _file;
    private readonly Action<string> _say;
    private readonly Quoter _quoter;
    private readonly MarketFollower _follower;

    /// <param name="client">A connection that follows all events.</param>
    /// <param name="member">The market maker to quote for.</param>
    /// <param name="file">The settings, if any but the defaults.</param>
    /// <param name="chain">Gives the volatilities that the settings leave open.</param>
    /// <param name="say">Takes each line for the user.</param>
    public AutoQuoter(ExchangeClient client, Name member, SettingsFile? file, OptionChain? chain, Action<string> say)
    {
        (_client, _file, _say) = (client, file, say);
        _quoter = new Quoter(member, _market, new Valuer(_market, chain), file?.Current ?? QuoteSettings.Default);
        _quoter.Hindered += SaySparingly;
        _follower = new MarketFollower(client, _market, _quoter.Apply);
    }

    /// <summary>Quotes until stopped, and then pulls the quotes.</summary>
    /// <exception cref="ArgumentException">The member is not a market maker.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        await _follower.StartAsync(stop);
        CheckMember();
        CheckScopes();
        _client.ConnectionChanged += (_, isUp) =>
            _say(isUp ? "connected again" : "lost the connection, which pulls the quotes: reconnecting");
        try
        {
            await QuoteAsync(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _commands.Clear();
            _quoter.Withdraw(_commands);
            if (_client.IsConnected)
                await _client.SendBatchAsync(_commands, CancellationToken.None).WaitAsync(PatienceOnStopping, CancellationToken.None);
            _say($"stopped, having sent {_quoter.QuotesSent:N0} quotes, of which {_quoter.QuotesRejected:N0} were rejected");
        }
    }

    private async Task QuoteAsync(CancellationToken stop)
    {
        var sinceReload = Stopwatch.StartNew();
        for (var quoted = 0; ; stop.ThrowIfCancellationRequested())
        {
            _commands.Clear();
            if (_client.IsConnected)
                _quoter.Requote(_follower.Now, _commands);

            // With one batch under way at a time, moves that come faster than the exchange answers are quoted as one.
            if (!_commands.Bytes.IsEmpty)
            {
                await _client.PostBatchAsync(_commands, stop);
                await _follower.CatchUpAsync(stop);
            }
            else
            {
                await _follower.ReadAsync(Beat, stop);
            }

            if (sinceReload.Elapsed < ReloadEvery)
                continue;

            sinceReload.Restart();
            if (_quoter.SeriesQuoted is var count && count != quoted)
                _say($"{_quoter.Member} is quoting {quoted = count:N0} series");
            Reload();
        }
    }

    private void Reload()
    {
        if (_file?.Reload(_say) != true)
            return;

        _quoter.Settings = _file.Current;
        CheckScopes();
    }

    private void CheckMember()
    {
        var member = _quoter.Member;
        switch (_market.RoleOf(member))
        {
            case null:
                throw new ArgumentException($"the exchange has no member {member}");
            case not (Role.Specialist or Role.Trader) and var role:
                throw new ArgumentException($"{member} has the role {Words.Of(role)}: only a specialist or a trader can quote");
        }

        if (!_market.Classes.Any(listed => _market.MayQuote(member, listed)))
            _say($"{member} is at the post of no class: waiting for an assignment");
        if (_market.Day is null)
            _say("no trading day has started: waiting for one");
    }

    /// <summary>A misspelt class would otherwise be quoted on the defaults without a word.</summary>
    private void CheckScopes()
    {
        foreach (var scope in _quoter.Settings.Scopes.Where(scope => scope != default))
        {
            var isListed = scope.Series.IsEmpty
                ? _market.Find(scope.Class)?.Series.Exists(
                    series => scope.Expiry == default || series.Symbol.Expiry == scope.Expiry) == true
                : _market.Find(scope.Series) is not null;
            var expiry = scope.Expiry == default ? "" : $" {scope.Expiry}";
            if (!isListed)
                _say($"the settings name {scope.Class}{scope.Series}{expiry}, which is not listed");
        }
    }

    private void SaySparingly(string line)
    {
        if (_saidAt.TryGetValue(line, out var last) && Stopwatch.GetElapsedTime(last) < RepeatAfter)
            return;

        _saidAt[line] = Stopwatch.GetTimestamp();
        _say(line);
    }
}
