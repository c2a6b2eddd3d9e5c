using Ante.Valuation;

namespace Ante.WebApi;

/// <summary>The addresses that give a part of the present state.</summary>
internal static class ViewEndpoints
{
    public static async Task MarketAsync(ApiCall call)
    {
        var (session, subjects, kinds) = (call.Session, call.Query.Subjects(), call.Query.Kinds());
        subjects = subjects.Count == 0 ? [default] : subjects;
        var withDepth = call.Query.WantsDepth() || kinds.Contains(EventKind.Depth);
        using var turn = await session.TakeViewTurnAsync(call.Http.RequestAborted);
        var markets = await MarketViews.ReadAsync(session, subjects, withDepth, call.Http.RequestAborted);

        var rows = markets.SelectMany((market, partition) => new EventFilter(session.Member).Add(subjects, market)
            .Where(row => kinds.Count == 0 || kinds.Contains(row.Kind))
            .Select(row => (Row: row, Partition: partition)));
        await ArrayAnswer.WriteAsync(call.Http, rows, (to, row) => session.Json.Write(to, row.Row.Record, row.Partition));
    }

    public static async Task OrdersAsync(ApiCall call)
    {
        var (session, member) = (call.Session, MemberOf(call));
        using var turn = await session.TakeViewTurnAsync(call.Http.RequestAborted);
        var pictures = await session.ViewAsync(View.Orders(member), call.Http.RequestAborted);

        var orders = pictures.SelectMany((picture, partition) => LiveOrder.In(picture).Select(order => (order, partition)));
        await ArrayAnswer.WriteAsync(call.Http, orders, (to, row) => row.order.Write(to, session.Json, row.partition));
    }

    public static async Task FillsAsync(ApiCall call)
    {
        var (session, member, from) = (call.Session, MemberOf(call), call.Query.From(call.Session.Partitions));
        using var turn = await session.TakeViewTurnAsync(call.Http.RequestAborted);
        var fills = await session.WithinTimeAsync(deadline => FillHistory.ReadAsync(session, from, deadline), call.Http.RequestAborted);
        session.Rate.Charge(fills.Count);

        var chosen = fills.Where(fill => member.IsEmpty || fill.Event.Record.Member == member);
        await ArrayAnswer.WriteAsync(call.Http, chosen, (to, fill) => session.Json.Write(to, fill.Event.Record, fill.Partition));
    }

    public static async Task PositionsAsync(ApiCall call)
    {
        var (session, member) = (call.Session, MemberOf(call));
        using var turn = await session.TakeViewTurnAsync(call.Http.RequestAborted);
        var pictures = await session.ViewAsync(View.Positions(member), call.Http.RequestAborted);

        var positions = pictures.SelectMany((picture, partition) => picture.Rows.Where(row => row.Kind == EventKind.Position)
            .Select(row => (Row: row, Partition: partition, picture.Rows[0].Record.As<PositionsView>().Since)));
        await ArrayAnswer.WriteAsync(call.Http, positions, (to, position) =>
        {
            var record = position.Row.Record;
            session.Json.Write(to, record, position.Partition);
            Greeks.Of(record.As<Position>(), record.Time)?.WriteTo(to);
            if (position.Since.HasValue)
                to.WriteString("since", position.Since.Value.ToString(record.UtcOffset));
        });
    }

    private static Name MemberOf(ApiCall call) =>
        call.Query.Member() is var member && (member.IsEmpty || member == call.Session.Member || call.Session.IsStaff)
            ? member
            : throw new RefusalException(Status403Forbidden, $"this login is {call.Session.Member}'s, and cannot see {member}'s");
}
