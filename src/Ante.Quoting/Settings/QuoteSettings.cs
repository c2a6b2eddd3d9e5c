using Ante.Messages;

namespace Ante.Quoting.Settings;

/// <summary>What a line of settings applies to. An empty part matches everything.</summary>
internal readonly record struct Scope(Name Class = default, Date Expiry = default, Symbol Series = default);

/// <summary>The auto-quoter's settings: for everything, a class, an expiry or a series. The narrowest wins, key by key.</summary>
internal sealed class QuoteSettings(IEnumerable<(Scope Scope, Func<QuoteTerms, QuoteTerms> Change)> changes)
{
    private readonly ILookup<Scope, Func<QuoteTerms, QuoteTerms>> _changes = changes.ToLookup(line => line.Scope, line => line.Change);

    public static QuoteSettings Default { get; } = new([]);

    public IEnumerable<Scope> Scopes => _changes.Select(group => group.Key);

    public QuoteTerms For(Name optionClass) => Narrow(Narrow(new QuoteTerms(), default), new Scope(optionClass));

    public QuoteTerms For(Name optionClass, Symbol series) =>
        Narrow(Narrow(For(optionClass), new Scope(optionClass, series.Expiry)), new Scope(Series: series));

    private QuoteTerms Narrow(QuoteTerms terms, Scope scope) => _changes[scope].Aggregate(terms, (sum, change) => change(sum));
}
