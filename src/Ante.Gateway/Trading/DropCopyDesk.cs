using System.Globalization;
using Ante.Client;
using Ante.Gateway.Fix;
using Ante.Gateway.Sessions;
using Ante.Gateway.Storage;
using Ante.Messages;

namespace Ante.Gateway.Trading;

/// <summary>A session that only listens: to every order and fill that its login may see, by whatever way they came.</summary>
internal sealed class DropCopyDesk(Ledger ledger, Action<FixMessage> send) : IDesk
{
    private readonly OrderReporter _reporter = new(ledger, isCopy: true, send);

    /// <summary>
    /// Learns the member's live orders in the partitions that are new to the session, and follows events from that moment.
    /// </summary>
    public async Task AdoptOrdersAsync(IReadOnlyList<ExchangeClient> partitions, int known, CancellationToken stop)
    {
        for (var partition = known; partition < partitions.Count; partition++)
        {
            var picture = await partitions[partition].ViewAsync(View.Orders(), stop);
            ledger.Position.NextEvent[partition] = picture.NextEvent;
            foreach (var resting in picture.Rows.Select(row => row.Fields).OfType<Resting>().Where(resting => resting.Id != 0))
                _reporter.Adopt(partition, resting);
        }
    }

    public ValueTask<bool> TakeAsync(FixMessage message) =>
        throw new RefusedException(RejectReason.NotPermitted, "a drop copy takes no orders or quotes");

    public void OnEvent(Arrival at)
    {
        var (partition, seq) = (at.Partition.ToString(CultureInfo.InvariantCulture), at.Event.Record.Seq);
        if (at.Event.Fields is Noted noted)
            ledger.Notes.Put(partition, new Note(seq, noted.Command, FixFields.FromText(at.Event.Record.Text)));
        else
            _reporter.Report(at, ledger.Notes.Find(partition) is { } note && note.Seq == seq ? RequestOf(note) : null);
    }

    public void Finish(Request request) => throw new InvalidOperationException("a drop copy makes no requests");

    private static Request RequestOf(Note note) => new()
    {
        Id = note.Text,
        Type = note.Command is CommandKind.Cancel or CommandKind.Replace ? MsgType.ORDER_CANCEL_REQUEST : MsgType.ORDER_SINGLE,
    };
}
