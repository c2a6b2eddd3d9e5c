using System.Runtime.InteropServices;
using Ante.Messages;
using Ante.Messages.Text;
using Ante.Quoting.Markets;
using Ante.Quoting.Settings;

namespace Ante.Quoting.Quoters;

/// <summary>One market maker's quoting: events in, mass quotes out. It has no clock or connection of its own.</summary>
internal sealed class Quoter(Name member, Market market, Valuer valuer, QuoteSettings settings)
{
    private static readonly Duration Second = Duration.FromSeconds(1);

    private readonly OrderedDictionary<Name, Post> _posts = [];
    private readonly Dictionary<Symbol, Stance> _stances = [];
    private readonly PriorityQueue<Stance, Timestamp> _renewals = new();
    private readonly List<Quote> _batch = [];
    private Timestamp _nextSweep;

    public Name Member => member;

    public QuoteSettings Settings
    {
        get => settings;
        set
        {
            settings = value;
            foreach (var post in _posts.Values)
            {
                post.Terms = value.For(post.Class.Name);
                post.Stances.ForEach(stance => stance.Terms = value.For(post.Class.Name, stance.Series.Symbol));
                post.QueueAll();
            }
        }
    }

    public long QuotesSent { get; private set; }

    public long QuotesRejected { get; private set; }

    public int SeriesQuoted => _stances.Values.Count(stance => stance.Sent is not null && market.MayQuote(member, stance.Post.Class));

    /// <summary>Raised with what keeps a quote out of the market, as often as it does.</summary>
    public event Action<string>? Hindered;

    public Quote? QuoteIn(Symbol series) => _stances.GetValueOrDefault(series)?.Sent;

    /// <summary>Takes on a series. One whose listing comes as an event needs no call.</summary>
    public void Cover(MarketSeries series)
    {
        var name = series.Class.Name;
        if (!_posts.TryGetValue(name, out var post))
            _posts[name] = post = new Post(series.Class, settings.For(name));
        var stance = _stances[series.Symbol] = new Stance(series, post, settings.For(name, series.Symbol));
        post.Stances.Add(stance);
        post.Queue(stance);
    }

    /// <summary>Takes an event that the market has been given already.</summary>
    public void Apply(EventRecord record)
    {
        switch (record.Kind)
        {
            case EventKind.Abbo:
                OnAbbo(record.As<Abbo>(), record.Time);
                break;
            case EventKind.Underlying or EventKind.ClassSettings or EventKind.Assignment or EventKind.Presence:
                _posts.GetValueOrDefault(record.Class)?.QueueAll();
                break;
            case EventKind.Listed when market.Find(record.Series) is { } series:
                Cover(series);
                break;
            case EventKind.Delisted when _stances.Remove(record.Series, out var gone):
                gone.Post.Stances.Remove(gone);
                break;
            case EventKind.Phase when _stances.TryGetValue(record.Series, out var stance):
                if (stance.Series.Phase == Phase.Closed)
                    stance.Sent = null;
                stance.Post.Queue(stance);
                break;
            case EventKind.Fill or EventKind.QuoteRevised or EventKind.QuotePlaced or EventKind.QuotePulled or EventKind.Rejected
                when record.Member == member && _stances.TryGetValue(record.Series, out var own):
                OnOwn(record, own);
                break;
            case EventKind.Rejected when record.As<Rejected>() is { Command: CommandKind.MassQuote } whole && whole.Member == member:
                OnBatchRejected(whole, record.Time);
                break;
            case EventKind.RiskTripped when record.Member == member && _posts.TryGetValue(record.Class, out var post):
                post.PausedUntil = record.Time + post.Terms.RiskPause;
                Hindered?.Invoke($"the Quote Risk Manager tripped in {post.Class.Name}: pausing for {post.Terms.RiskPause}");
                break;
        }
    }

    /// <summary>Adds the commands that bring the member's quotes up to date: none, if no quote would change.</summary>
    public void Requote(Timestamp now, CommandBuffer commands)
    {
        valuer.Age(now);
        while (_renewals.TryPeek(out var stance, out var due) && due <= now)
            stance.Post.Queue(_renewals.Dequeue());

        // Time alone changes values.
        var isSweep = now >= _nextSweep;
        if (isSweep)
            _nextSweep = now + Second;

        foreach (var post in _posts.Values)
        {
            if (isSweep)
                post.QueueAll();
            if (post.HasWork && now >= post.PausedUntil && market.MayQuote(member, post.Class))
                Requote(post, now, commands);
        }
    }

    /// <summary>Adds the commands that pull every quote.</summary>
    public void Withdraw(CommandBuffer commands)
    {
        foreach (var post in _posts.Values.Where(post => post.Stances.Exists(stance => stance.Sent is not null)))
        {
            commands.Add(new Unquote(post.Class.Name), member);
            post.Stances.ForEach(stance => stance.Sent = null);
        }
    }

    private void Requote(Post post, Timestamp now, CommandBuffer commands)
    {
        var spot = SpotOf(post, now);
        var allowed = post.Allowance.Left(post.Class.Settings.QuoteCap, now);
        _batch.Clear();
        while (post.HasWork && _batch.Count < allowed)
        {
            var stance = post.Next();
            if (stance.Series.Phase is Phase.Closed or Phase.Rotation)
                continue;

            var wanted = Wanted(stance, spot, now);
            if (wanted == stance.Sent && !(stance.RenewAt <= now))
                continue;

            if (wanted is { } quote)
                _batch.Add(quote);
            else if (stance.Sent is not null)
                commands.Add(new Unquote(Series: stance.Series.Symbol), member);
            (stance.Sent, stance.RenewAt, stance.IsRevised) = (wanted, null, false);
        }

        var quotes = CollectionsMarshal.AsSpan(_batch);
        for (var start = 0; start < quotes.Length; start += CommandRecord.MaxListLength)
        {
            var part = quotes.Slice(start, Math.Min(CommandRecord.MaxListLength, quotes.Length - start));
            commands.AddWithList<MassQuote, Quote>(new MassQuote(post.Class.Name), part, member);
        }

        post.Allowance.Spend(quotes.Length, now);
        QuotesSent += quotes.Length;
    }

    private double? SpotOf(Post post, Timestamp now) =>
        (post.Class.Spot.IsZero ? post.Terms.Spot : post.Class.Spot) is { IsZero: false } spot
        ? (double)spot.Dollars
        : valuer.SpotOf(post.Class.Name, post.Terms.Model, now);

    private Quote? Wanted(Stance stance, double? spot, Timestamp now)
    {
        var (series, rules) = (stance.Series, stance.Post.Class.Settings);
        if (stance.Terms.Size.IsZero)
            return null;
        if (series.IsAdjusted)
            return Without($"{series.Symbol.Root} is an adjusted root, whose deliverable is unknown: it is not quoted");
        if (spot is null)
            return Without($"{rules.Class} has no underlying price: report one to the exchange, or give spot= or --chain");
        if (valuer.ValueOf(series, stance.Terms.Model, spot.Value, now) is not { } value)
            return Without($"series of {rules.Class} have no volatility: give volatility= or a --chain that has the class");
        return LegalQuote.Around(series.Symbol, value, stance.Terms, rules.Tick, rules.LegalWidth)
            ?? Without($"series of {rules.Class} have no legal quote at tick={rules.Tick} legal-width={rules.LegalWidth}");
    }

    private Quote? Without(string cause)
    {
        Hindered?.Invoke(cause);
        return null;
    }

    /// <summary>A revised quote goes back to its own prices as soon as nothing stands in their way.</summary>
    private void OnAbbo(Abbo abbo, Timestamp time)
    {
        if (_stances.GetValueOrDefault(abbo.Series) is { IsRevised: true, Sent: { } sent } stance
            && (abbo.Ask.IsZero || sent.Bid < abbo.Ask) && abbo.Bid < sent.Ask)
        {
            Renew(stance, time);
        }
    }

    private void OnOwn(EventRecord record, Stance stance)
    {
        switch (record.Kind)
        {
            case EventKind.Fill when record.As<Fill>().Id == 0:
                Renew(stance, record.Time + stance.Terms.Refill);
                break;
            case EventKind.QuoteRevised:
                stance.IsRevised = true;
                break;
            case EventKind.QuotePlaced when record.As<QuotePlaced>().Cause == QuoteCause.Risk:
                Renew(stance, record.Time);
                break;
            case EventKind.QuotePulled when stance.Sent is not null:
                Renew(stance, record.Time);
                break;
            case EventKind.Rejected when record.As<Rejected>() is { Command: CommandKind.MassQuote } rejected:
                Note(rejected);
                Renew(stance, record.Time + Second);
                break;
        }
    }

    /// <summary>The event does not say which class the batch was for, so every quote is sent again.</summary>
    private void OnBatchRejected(Rejected rejected, Timestamp time)
    {
        Note(rejected);
        foreach (var stance in _stances.Values)
            Renew(stance, time + Second);
    }

    private void Note(Rejected rejected)
    {
        QuotesRejected++;
        Hindered?.Invoke($"the exchange rejected quotes as {Words.Of(rejected.Reason)}: sending them again");
    }

    private void Renew(Stance stance, Timestamp due)
    {
        if (stance.RenewAt <= due)
            return;

        stance.RenewAt = due;
        _renewals.Enqueue(stance, due);
    }
}
