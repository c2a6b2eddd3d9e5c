using Ante.Market;
using Ante.Messages.Text;
using ListEntry = QuickFix.FIX44.SecurityList.NoRelatedSymGroup;

namespace Ante.Gateway;

/// <summary>Answers a SecurityListRequest.</summary>
internal static class SecurityLists
{
    private const int EntriesInFragment = 100;

    public static IEnumerable<FixMessage> Answer(FixMessage request, MarketState market, StrategyIndex strategies)
    {
        try
        {
            return (request.Require(Tags.SecurityListRequestType), request.NamesStrategies()) switch
            {
                ("0", false) => Fragments(request, market.SeriesNamedBy(request), Describe),
                ("0", true) => Fragments(request, strategies.In(market.ClassNamedBy(request).Name), Describe),
                ("1", true) => Fragments(request, market.Classes.SelectMany(listed => strategies.In(listed.Name)).ToList(), Describe),
                ("4", _) => Fragments(request, market.Classes.SelectMany(listed => listed.Series).ToList(), Describe),
                _ => [Head(request, 1)],
            };
        }
        catch (RejectException rejected)
        {
            return [Head(request, rejected.Rejection.Reason is RejectReason.UnknownSeries or RejectReason.UnknownClass ? 2 : 1)];
        }
    }

    private static IEnumerable<FixMessage> Fragments<T>(FixMessage request, IReadOnlyCollection<T> chosen, Func<T, ListEntry> describe) =>
        chosen.Count == 0 ? [Head(request, 2)] : chosen.Chunk(EntriesInFragment).Select((fragment, index) => Head(request, 0)
            .Set(Tags.TotNoRelatedSym, chosen.Count)
            .Set(Tags.LastFragment, (index + 1) * EntriesInFragment >= chosen.Count)
            .Add(fragment.Select(describe)));

    private static FixMessage Head(FixMessage request, int result) =>
        FixFields.New(MsgType.SECURITY_LIST)
            .Echo(request, Tags.SecurityReqID)
            .Set(Tags.SecurityResponseID, request.Header.Find(Tags.MsgSeqNum))
            .Set(Tags.SecurityRequestResult, result);

    private static ListEntry Describe(SeriesState series) =>
        new ListEntry()
            .SetSeries(series.Symbol)
            .Add([new QuickFix.Group(Tags.NoUnderlyings, Tags.UnderlyingSymbol).Set(Tags.UnderlyingSymbol, series.Class.Name.ToString())])
            .Set(Tags.Text, Words.Of(series.Phase));

    private static ListEntry Describe(StrategyState strategy) =>
        new ListEntry().SetStrategy(strategy.Class, strategy.Legs, () => new ListEntry.NoLegsGroup());
}
