using System.Globalization;
using Ante.Client;
using Ante.Messages.Text;
using Ante.Valuation;
using PosReqResult = QuickFix.Fields.PosReqResult;
using PosReqStatus = QuickFix.Fields.PosReqStatus;

namespace Ante.Gateway;

/// <summary>Makes the answers to one RequestForPositions.</summary>
internal sealed class PositionReports(PositionQuery query, Name asker)
{
    public FixWriter Refusal(int result, string cause) => Acknowledgement(result, PosReqStatus.REJECTED, reports: 0, cause);

    /// <summary>From each partition's view, one message at a time.</summary>
    public IEnumerable<FixWriter> Answer(Picture[] views)
    {
        var total = views.Sum(view => view.RawRows.Count(IsChosen));
        var since = views.Select(view => HeadOf(view).Since).Where(it => it.HasValue).Max(it => (Timestamp?)it.Value);
        yield return Acknowledgement(
            total > 0 ? PosReqResult.VALID_REQUEST : PosReqResult.NO_POSITIONS_FOUND_THAT_MATCH_CRITERIA,
            since is null ? PosReqStatus.COMPLETED : PosReqStatus.COMPLETED_WITH_WARNINGS,
            total,
            since is null ? null : $"the fills up to {since} are unknown, and are not counted");

        var number = 0;
        foreach (var view in views)
        {
            foreach (var row in view.RawRows.Where(IsChosen))
                yield return Report(new EventRecord(row), HeadOf(view).Date, ++number, total);
        }
    }

    private static PositionsView HeadOf(Picture view) => new EventRecord(view.RawRows[0]).As<PositionsView>();

    private static FixWriter SetMember(FixWriter message, Name member) =>
        message.Set(Tags.NoPartyIDs, 1).Set(Tags.PartyID, member.ToString()).Set(Tags.PartyIDSource, 'D').Set(Tags.PartyRole, 1);

    private static char TypeOf(Account account) =>
        account switch { Account.Customer => '1', Account.BrokerDealer => '2', Account.MarketMaker => '3', _ => '4' };

    private static string TextOf(in Position position, Timestamp now)
    {
        var greeks = Greeks.Of(position, now);
        (string Key, string? Value)[] parts =
        [
            ("underlying", position.Underlying.IsZero ? null : position.Underlying.ToString()),
            ("expired-qty", position.ExpiredQty.ToString()),
            ("iv", Number(greeks?.Iv)), ("delta", Number(greeks?.Delta)), ("gamma", Number(greeks?.Gamma)),
            ("theta", Number(greeks?.Theta)), ("vega", Number(greeks?.Vega)),
        ];
        return string.Join(' ', parts.Where(part => !string.IsNullOrEmpty(part.Value)).Select(part => $"{part.Key}={part.Value}"));

        static string? Number(double? value) =>
            value is { } known ? Greeks.Rounded(known).ToString("0.####", CultureInfo.InvariantCulture) : null;
    }

    private bool IsChosen(byte[] row) => new EventRecord(row).Is(out Position position) && query.Chooses(position);

    private FixWriter Acknowledgement(int result, int status, int reports, string? text)
    {
        var message = new FixWriter(MsgType.REQUEST_FOR_POSITIONS_ACK, query.Route)
            .Set(Tags.PosMaintRptID, query.Number).Set(Tags.PosReqID, query.Id).Set(Tags.TotalNumPosReports, reports)
            .Set(Tags.PosReqResult, result).Set(Tags.PosReqStatus, status);
        return SetMember(message, query.Member.IsEmpty ? asker : query.Member)
            .Set(Tags.Account, query.SentAccount).Set(Tags.AccountType, query.SentAccountType).Set(Tags.Text, text);
    }

    private FixWriter Report(EventRecord row, Date day, int number, int total)
    {
        var position = row.As<Position>();
        var message = new FixWriter(MsgType.POSITION_REPORT, query.Route, capacity: 512)
            .Set(Tags.PosMaintRptID, $"{query.Number}.{number}").Set(Tags.PosReqID, query.Id).Set(Tags.PosReqType, 0)
            .Set(Tags.TotalNumPosReports, total).Set(Tags.PosReqResult, PosReqResult.VALID_REQUEST).Set(Tags.ClearingBusinessDate, day);
        SetMember(message, position.Member).Set(Tags.Account, Words.Of(position.Account)).Set(Tags.AccountType, TypeOf(position.Account));

        var (held, hasExpired) = (position.Qty.Contracts, position.ExpiredQty.HasValue || position.Series.IsEmpty);
        return (position.Series.IsEmpty ? message.Set(Tags.Symbol, PositionQuery.NoSymbol) : message.SetSeries(position.Series))
            .Set(Tags.Currency, "USD")
            .Set(Tags.SettlPrice, position.Mark.Dollars).Set(Tags.SettlPriceType, hasExpired ? 1 : 2)
            .Set(Tags.PriorSettlPrice, position.AvgPrice.Dollars)
            .Set(Tags.NoPositions, 1).Set(Tags.PosType, "TOT").Set(Tags.LongQty, Math.Max(held, 0)).Set(Tags.ShortQty, Math.Max(-held, 0))
            .Set(Tags.NoPosAmt, 3)
            .Set(Tags.PosAmtType, "PREM").Set(Tags.PosAmt, position.Cost.ToString())
            .Set(Tags.PosAmtType, "CASH").Set(Tags.PosAmt, position.Realized.ToString())
            .Set(Tags.PosAmtType, "FMTM").Set(Tags.PosAmt, position.Unrealized.ToString())
            .Set(Tags.Text, TextOf(position, row.Time));
    }
}
