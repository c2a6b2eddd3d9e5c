using Ante.Engine.Orders;

namespace Ante.Engine.Crowd;

/// <summary>A floor broker represents an order in the crowd, members answer it, and the broker may hand it on.</summary>
internal sealed class CrowdOrders(
    Registry registry,
    OrderTable orders,
    OrderBooks books,
    Tickets tickets,
    OrderEntry entry,
    Router router,
    DisplayBook displayBook,
    Tape tape)
{
    public RejectReason? Represent(Member sender, in CrowdOrder command)
    {
        var asOrder = new Order(command.Id, command.Series, command.Side, command.Qty, command.Price, Account: command.Account);
        if (registry.FindSeries(command.Series) is not { } series)
            return RejectReason.UnknownSeries;
        if (Check(sender, series, asOrder) is { } refusal)
            return refusal;

        ref var order = ref Accept(sender, series, asOrder);
        tape.Add<Announced>() = new(sender.Name, order.Id, series.Symbol, order.Side, order.Open, order.Limit.Price, Legs: 1);
        return null;
    }

    public RejectReason? Check(Member sender, Series series, in Order order) =>
        entry.Check(sender, series, order) ?? (series.IsOpen ? null : RejectReason.NotOpen);

    public ref LiveOrder Accept(Member sender, Series series, in Order command)
    {
        ref var order = ref entry.Accept(sender, series, command);
        (order.Turn, order.Ticket) = (tape.NextTurn(), tickets.Rent());
        books.SetAside(series, ref order, Place.Crowd);
        return ref order;
    }

    public RejectReason? Answer(Member sender, in CrowdAnswer command)
    {
        ref var order = ref orders[registry.FindOrder(orders, command.Member, command.Id)];
        if (CheckIsInCrowd(order) is { } notInCrowd)
            return notInCrowd;

        var series = registry.SeriesOf(order);
        ref var ticket = ref tickets[order.Ticket];
        if (!command.Qty.IsValid())
            return RejectReason.BadQuantity;
        if ((ticket.IsComplex ? ComplexOrders.CheckNetPrice(command.Price) : series.Class.Grid.Check(command.Price)) is { } badPrice)
            return badPrice;
        if ((command.Cross != Cross.None && sender.Index != order.Member) || (!command.Exempt && sender.IsMarketMaker))
            return RejectReason.BadOrderType;
        if (sender.CheckInCrowd(series.Class) is { } absent)
            return absent;
        if (!series.IsOpen)
            return RejectReason.NotOpen;

        var earlier = ticket.Answers.Count - 1;
        while (earlier >= 0 && ticket.Answers[earlier].Member != sender.Index)
            earlier--;
        if (earlier >= 0)
            ticket.Answers.RemoveAt(earlier);
        else if (ticket.Answers.Count >= Limits.AnswersToCrowdOrder)
            return RejectReason.Full;

        ticket.Answers.Add(
            new(sender.Index, command.Price, command.Qty, tape.Now, tape.NextTurn(), command.Exempt, command.Cross != Cross.None));
        tape.Add<Answered>() = new(sender.Name, command.Member, command.Id, series.Symbol, command.Qty, command.Price);
        return null;
    }

    public RejectReason? Forward(Member sender, in Forward command)
    {
        ref var order = ref orders[orders.Find(sender, command.Id)];
        if (CheckIsInCrowd(order) is { } notInCrowd)
            return notInCrowd;
        if (tickets[order.Ticket].IsComplex)
            return RejectReason.NotInCrowd;

        var series = registry.SeriesOf(order);
        if (!series.TakesOrders(tape.Now))
            return series.WhyShut();

        books.Lift(series, ref order);
        if (command.To == Destination.Specialist && series.IsOpen)
        {
            order.Turn = tape.NextTurn();
            displayBook.Park(series, ref order, ParkReason.Forwarded);
        }
        else
        {
            router.Route(series, ref order);
        }

        return null;
    }

    /// <summary>Whether the sender may report a trade of this order.</summary>
    public RejectReason? CheckReport(Member sender, in LiveOrder order, bool asComplex) =>
        CheckIsInCrowd(order)
        ?? (tickets[order.Ticket].IsComplex != asComplex ? RejectReason.NotInCrowd
            : !sender.IsSpecialistIn(registry.SeriesOf(order).Class) ? RejectReason.NotAssigned
            : null);

    private static RejectReason? CheckIsInCrowd(in LiveOrder order) =>
        order.Self.IsNone ? RejectReason.UnknownOrder : order.Place != Place.Crowd ? RejectReason.NotInCrowd : null;
}
