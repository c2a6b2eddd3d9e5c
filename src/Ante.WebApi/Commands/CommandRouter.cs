using Ante.Messages.Schema;

namespace Ante.WebApi;

/// <summary>Finds each command's partition: that of its class, series, first leg or order. One about the whole venue goes to all.</summary>
internal sealed class CommandRouter(VenueClient venue)
{
    private const int Everywhere = -1;

    /// <summary>An order that is not remembered costs a view of its member's orders in each partition.</summary>
    private const int MaxRemembered = 100_000;

    private readonly Dictionary<(Name Member, ulong Id), int> _orders = [];

    public async Task<List<Batch>> RouteAsync(List<Command> commands, CancellationToken cancellation)
    {
        var (routes, views) = (new int[commands.Count], new Dictionary<Name, Dictionary<ulong, int>>());
        for (var index = 0; index < commands.Count && venue.Partitions.Count > 1; index++)
        {
            var (command, aim) = (commands[index], AimOf(commands[index].Record));
            routes[index] = command.Partition ?? aim switch
            {
                { Subject: { Series.IsEmpty: false } subject } => await venue.Map.IndexOfAsync(subject.Series, cancellation),
                { Subject: { Class.IsEmpty: false } subject } => await venue.Map.IndexOfAsync(subject.Class, cancellation),
                { Subject: not null } => Everywhere,
                { Order: { } order } => Recall(order) ?? await FindAsync(order, views, cancellation) ?? throw NeedsPartition(command),
                _ => throw NeedsPartition(command),
            };
            if (aim is { Subject: not null, Order: { } entered })
                Remember(entered, routes[index]);
        }

        return [.. from partition in Enumerable.Range(0, venue.Partitions.Count)
                   let indexes = Enumerable.Range(0, routes.Length).Where(at => routes[at] == partition || routes[at] == Everywhere)
                   where indexes.Any()
                   select new Batch(partition, [.. indexes])];
    }

    private static RefusalException NeedsPartition(Command command) => RefusalException.Malformed(
        $"{Catalogue.Find(command.Record.Kind)!.Name} names no class or series, so it needs partition, as its events have it");

    private (Subject? Subject, (Name, ulong)? Order) AimOf(CommandRecord command)
    {
        var schema = Catalogue.Find(command.Kind)!;
        var owner = schema.Member?.Read<Name>(command.Bytes) ?? (command.Header.By.IsEmpty ? venue.Partitions[0].Member : command.By);
        (Name, ulong)? order = schema.Find("id") is { Type.Name: "id" } id ? (owner, id.Read<ulong>(command.Bytes)) : null;
        if (schema.ListKey == "legs" && !command.ListBytes.IsEmpty)
            return (new Subject(default, schema.EntryFields[0].Read<Symbol>(command.ListBytes)), order);
        if (order is not null && schema.Series is null)
            return (null, order);

        try
        {
            return (Subject.Of(command), order);
        }
        catch (ArgumentException)
        {
            return (null, null);
        }
    }

    /// <summary>
    /// Null if the login may not see that member's orders. An order that no partition has goes to one that could not be asked, or else to
    /// the first, which rejects the command.
    /// </summary>
    private async Task<int?> FindAsync(
        (Name Member, ulong Id) order, Dictionary<Name, Dictionary<ulong, int>> views, CancellationToken cancellation)
    {
        if (!views.TryGetValue(order.Member, out var live))
        {
            views[order.Member] = live = [];
            try
            {
                foreach (var (partition, client) in venue.Partitions.Index().Where(partition => partition.Item.IsConnected))
                {
                    foreach (var row in (await client.ViewAsync(View.Orders(order.Member), cancellation)).Rows)
                    {
                        if (row.Is(out Resting resting))
                            live.TryAdd(resting.Id, partition);
                    }
                }
            }
            catch (ArgumentException)
            {
                return null;
            }
        }

        return live.GetValueOrDefault(order.Id, venue.Partitions.Index().FirstOrDefault(partition => !partition.Item.IsConnected).Index);
    }

    private int? Recall((Name, ulong) order)
    {
        lock (_orders)
            return _orders.TryGetValue(order, out var partition) ? partition : null;
    }

    private void Remember((Name, ulong) order, int partition)
    {
        lock (_orders)
        {
            if (_orders.Count == MaxRemembered)
                _orders.Clear();
            _orders[order] = partition;
        }
    }
}
