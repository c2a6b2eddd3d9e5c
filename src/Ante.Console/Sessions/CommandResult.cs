using Ante.Client;
using Ante.Messages.Text;

namespace Ante.WebConsole;

/// <summary>What came of a command, in a few words, or the reason why it was rejected.</summary>
internal sealed record CommandResult(string Text, RejectReason? Rejected)
{
    private const int MostPhrases = 6;

    /// <summary>Whether it did less than was asked.</summary>
    public bool IsShort { get; init; }

    /// <summary>Set if it has not been sent, and will be only if the person is sure.</summary>
    public Question? Question { get; init; }

    /// <param name="command">The command.</param>
    /// <param name="caused">What it caused, which includes others' fills and any timers that fell due before it.</param>
    /// <param name="member">Whose order or quote it was about.</param>
    public static CommandResult Of(CommandRecord command, IReadOnlyList<ExchangeEvent> caused, Name member)
    {
        var events = caused.Select(it => it.Fields).ToList();
        if (events.OfType<Rejected>().Select(fields => (RejectReason?)fields.Reason).FirstOrDefault() is { } rejected)
            return new CommandResult("", rejected);

        // The specialist is not shown the order's own events, so what it did is read from the trades. A timer's have an earlier time.
        var trades = caused.Where(it => it.Record.Time == caused[^1].Record.Time).Select(it => it.Fields).OfType<Trade>().ToList();
        if (command.Kind == CommandKind.Execute)
            return OfExecution(command.As<Execute>(), trades);

        var released = command.Kind == CommandKind.Release && !events.OfType<Released>().Any() ? trades : [];
        var phrases = released.Select(trade => $"{trade.Qty} traded at {trade.Price}")
            .Concat(events.Where(fields => released is [] || fields is not Fill).Select(it => PhraseOf(it, member)).OfType<string>())
            .Concat(events.OfType<Listed>().CountBy(listed => listed.Class).Select(it => $"{it.Value} series listed in {it.Key}"))
            .Concat(events.OfType<PhaseChanged>().CountBy(change => change.Phase).Select(it => $"{it.Value} series: {Words.Of(it.Key)}"))
            .Concat(events.OfType<PassedOver>().CountBy(pass => pass.Reason).Select(it => $"{it.Value} passed over ({Words.Of(it.Key)})"));
        return new CommandResult(string.Join("; ", phrases.Take(MostPhrases)), null);
    }

    private static CommandResult OfExecution(Execute asked, List<Trade> trades)
    {
        var done = trades.Find(trade => trade.Price == asked.Price).Qty;
        var text = done < asked.Qty
            ? $"cut to size: {done} of the {asked.Qty} executed at {asked.Price} for {asked.Member}, which was all that the ABBO showed"
            : $"{done} executed at {asked.Price} for {asked.Member}";
        return new CommandResult(text, null) { IsShort = done < asked.Qty };
    }

    private static string? PhraseOf(IEvent? fields, Name member) => fields switch
    {
        Fill it when it.Member == member => $"{member} {(it.Side == Side.Buy ? "bought" : "sold")} {it.Qty} at {it.Price}",
        Booked it when it.Member == member => $"{it.Qty} booked",
        Parked it when it.Member == member => $"{it.Qty} parked for the specialist ({Words.Of(it.Reason)})",
        Cancelled it when it.Member == member && it.Reason != CancelReason.MassCancel => $"{it.Qty} cancelled ({Words.Of(it.Reason)})",
        Claimed it when it.Member == member => $"{it.Qty} claimed of trade {it.Trade}",
        Linked it => $"{it.Qty} sent away at {it.Price}",
        MassCancelled it => $"orders cancelled: {it.Orders}, left: {it.Left}",
        QuoteRevised it when it.Member == member => $"{(it.Side == Side.Buy ? "bid" : "offer")} revised to {it.Price}",
        Quoted it => $"{it.BidSize} bid at {it.Bid}, {it.AskSize} offered at {it.Ask}",
        _ => null,
    };
}
