using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ante.Gateway;

/// <summary>Fills a new store from a log of format 1.</summary>
internal sealed class Format1Import(SessionStore store, Format1Log log)
{
    private const int EntriesInCommit = 256;

    /// <exception cref="InvalidDataException">A file is damaged or missing.</exception>
    public static void Run(IReadOnlyList<LogFile> files, SessionStore store)
    {
        byte[] lastMessage = [];
        var log = new Format1Log(files)
        {
            OnMessage = (number, message) =>
            {
                lastMessage = message;
                store.Log.AddMessage(number, message);
                if (number % EntriesInCommit == 0)
                    store.Commit();
            },
            OnReset = () =>
            {
                store.Commit();
                store.Log.ForgetMessages();
            },
        };
        if (log.ReadCommits().LastOrDefault() is null)
            return;

        var import = new Format1Import(store, log);
        import.CopyTables();
        import.CopyProgress();

        // Format 1 does not say when the sequence numbers began. Without a date, the first Logon of the next day would be refused.
        var last = new ReceivedMessage();
        store.Progress.SequenceDate = last.TryRead(lastMessage) ? FixSession.DateOf(last.Fields) : new Date(Days: 1);
    }

    private void CopyTables()
    {
        Copy(1, RowJson.Default.Request, "Number", (key, row) => store.Requests.Put(key, row));
        Copy(3, RowJson.Default.UsedClOrdId, "Time", (key, row) => store.ClOrdIds.Put(key, row, isHistory: !IsCurrent(key, row)));
        Copy(2, RowJson.Default.TrackedOrder, "Touched", (_, row) => store.Orders.Put(row));
        Copy(4, RowJson.Default.TrackedFill, "Time", (key, row) => store.Fills.Put(key, row, isHistory: true));
        Copy(5, RowJson.Default.TrackedQuote, "Pulled", (key, row) => store.Quotes.Put(key, row, isHistory: row.Pulled is not null));
        Copy(6, RowJson.Default.CommandRef, "Seq", (key, row) => store.CommandRefs.Put(key, row));
        Copy(7, RowJson.Default.PendingOrder, "Time", (key, row) => store.PendingOrders.Put(key, row));
    }

    private bool IsCurrent(string clOrdId, UsedClOrdId used) =>
        log.Rows.TryGetValue((2, used.Order), out var row)
        && JsonSerializer.Deserialize(row, RowJson.Default.TrackedOrder) is { IsLive: true } order && order.ClOrdId == clOrdId;

    /// <summary>Copies a table's rows oldest first, so that the newest stay in the history.</summary>
    private void Copy<TRow>(int table, JsonTypeInfo<TRow> type, string age, Action<string, TRow> put)
    {
        var rows = log.Rows.Where(row => row.Key.Table == table)
            .OrderBy(row => JsonElement.Parse(row.Value).TryGetProperty(age, out var time) ? time.GetInt64() : 0);
        foreach (var (index, ((_, key), row)) in rows.Index())
        {
            put(key, JsonSerializer.Deserialize(row, type)!);
            if (index % EntriesInCommit == 0)
                store.Commit();
        }
    }

    private void CopyProgress()
    {
        var row = log.Rows[(0, "")];
        store.Progress = JsonSerializer.Deserialize(row, RowJson.Default.SessionProgress)!;
        store.Progress.Partitions = log.NextEvents.ConvertAll(next => new PartitionProgress { NextEvent = next });
        store.Progress.HasLegs = JsonElement.Parse(row).TryGetProperty("FirstEvents", out var firstEvents);
        foreach (var first in store.Progress.HasLegs ? firstEvents.EnumerateObject().ToList() : [])
            store.FirstEvents.Put(first.Name, new FirstEvent { Number = first.Value.GetInt64() });
    }
}
