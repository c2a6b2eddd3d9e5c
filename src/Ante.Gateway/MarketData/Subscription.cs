using System.Globalization;
using Ante.Market;
using QuickFix;
using IncrementalEntry = QuickFix.FIX44.MarketDataIncrementalRefresh.NoMDEntriesGroup;
using MDEntryType = QuickFix.Fields.MDEntryType;
using MDUpdateAction = QuickFix.Fields.MDUpdateAction;
using SnapshotLeg = QuickFix.FIX44.MarketDataSnapshotFullRefresh.NoLegsGroup;

namespace Ante.Gateway;

/// <summary>What one MarketDataRequest asks for, and the messages that give it.</summary>
internal sealed class Subscription(FixMessage request)
{
    private readonly HashSet<char> _types = [.. request.Entries(Tags.NoMDEntryTypes).Select(entry => entry.GetChar(Tags.MDEntryType))];
    private readonly bool _wantsSnapshots = request.Find(Tags.MDUpdateType) == "0";

    public string Id { get; } = request.Require(Tags.MDReqID);

    /// <summary>How many prices of each side it wants; 0 if its MarketDepth (264) is no count.</summary>
    public int Levels { get; } = LevelsOf(request);

    public bool IsDeep => Levels > 1;

    /// <summary>What it follows. A strategy that it names by its legs has them here as they were sent.</summary>
    public Dictionary<Subject, Leg[]?> Subjects { get; } = [];

    public bool HasKnownTypes => _types.Count > 0 && _types.IsSubsetOf([MDEntryType.BID, MDEntryType.OFFER, MDEntryType.TRADE]);

    public static int LevelsOf(FixMessage request) =>
        !int.TryParse(request.Require(Tags.MarketDepth), NumberStyles.None, CultureInfo.InvariantCulture, out var depth) ? 0
        : depth == 0 ? int.MaxValue
        : depth;

    public FixMessage Snapshot(SeriesState series)
    {
        var entries = IsDeep ? Entry.OfDepth(Book.Empty, Book.DepthOf(series).Top(Levels)) : Entry.OfTop(Book.Empty, Book.Of(series.Abbo));
        if (series.LastTrade is { } last)
            entries = entries.Append(new(MDUpdateAction.NEW, MDEntryType.TRADE, last.Price, last.Qty));
        return Snapshot(entries).SetSeries(series.Symbol);
    }

    public FixMessage Snapshot(StrategyState strategy) => Snapshot(strategy, Book.Of(strategy.Bbo));

    /// <summary>Says that no spread rests with these legs, or with no legs, that none does in the class.</summary>
    public FixMessage EmptySnapshot(Name optionClass, Leg[] legs) => Snapshot([]).SetStrategy(optionClass, legs, () => new SnapshotLeg());

    /// <summary>The update for a change that has been applied to the series, or null if nothing subscribed to has changed.</summary>
    public FixMessage? Update(SeriesState series, Book before, Book after, IEnumerable<Entry> trades)
    {
        var wanted = Wanted((IsDeep ? Entry.OfDepth(before.Top(Levels), after.Top(Levels)) : Entry.OfTop(before, after)).Concat(trades));
        return wanted.Count == 0 ? null
            : _wantsSnapshots ? Snapshot(series)
            : Incremental(wanted, entry => entry.Set(Tags.Symbol, series.Symbol.ToString()));
    }

    /// <summary>The same for a strategy.</summary>
    public FixMessage? Update(StrategyState strategy, Book before, Book after)
    {
        var (legs, isTurned) = AsAsked(strategy);
        var wanted = Wanted(isTurned ? Entry.OfTop(before.Turned(), after.Turned()) : Entry.OfTop(before, after));
        return wanted.Count == 0 ? null
            : _wantsSnapshots ? Snapshot(strategy, after)
            : Incremental(wanted, entry => entry.SetStrategy(strategy.Class, legs, () => new IncrementalEntry.NoLegsGroup()));
    }

    private static Group Fill(Group group, Entry entry) =>
        group.Set(Tags.MDEntryType, entry.Type)
            .Set(Tags.MDEntryID, entry.Id)
            .Set(Tags.MDEntryPx, entry.Price.Dollars)
            .Set(Tags.MDEntrySize, entry.Size.Contracts)
            .Set(Tags.MDEntryPositionNo, entry.Position?.ToString(CultureInfo.InvariantCulture));

    private List<Entry> Wanted(IEnumerable<Entry> entries) => [.. entries.Where(entry => _types.Contains(entry.Type))];

    private (IReadOnlyList<Leg> Legs, bool IsTurned) AsAsked(StrategyState strategy) =>
        Subjects.GetValueOrDefault(Subject.Of(strategy.Legs)) is { } sent
            ? (sent, !sent.Contains(strategy.Legs[0]))
            : (strategy.Legs, false);

    private FixMessage Snapshot(StrategyState strategy, Book book)
    {
        var (legs, isTurned) = AsAsked(strategy);
        var entries = Entry.OfTop(Book.Empty, isTurned ? book.Turned() : book);
        return Snapshot(entries).SetStrategy(strategy.Class, legs, () => new SnapshotLeg());
    }

    private FixMessage Snapshot(IEnumerable<Entry> entries) =>
        FixFields.New(MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH)
            .Set(Tags.MDReqID, Id)
            .Set(Tags.NoMDEntries, "0")
            .Add(Wanted(entries).Select(entry => Fill(new Group(Tags.NoMDEntries, Tags.MDEntryType), entry)));

    private FixMessage Incremental(List<Entry> entries, Func<Group, Group> name) =>
        FixFields.New(MsgType.MARKET_DATA_INCREMENTAL_REFRESH)
            .Set(Tags.MDReqID, Id)
            .Add(entries.Select(entry => name(Fill(new IncrementalEntry().Set(Tags.MDUpdateAction, entry.Action), entry))));
}
