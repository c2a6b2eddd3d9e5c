using System.Text.Json;
using Ante.Messages.Text;

namespace Ante.WebApi;

/// <summary>A view's <c>resting</c> row, with the rows that describe it further.</summary>
internal sealed record LiveOrder(ExchangeEvent Resting, ExchangeEvent? Terms, IEnumerable<ExchangeEvent> Legs)
{
    public static IEnumerable<LiveOrder> In(Picture orders)
    {
        var details = orders.Rows.Where(row => row.Kind is EventKind.OrderTerms or EventKind.OrderLeg or EventKind.Announced)
            .ToLookup(row => row.Is(out OrderTerms terms) ? terms.Id : row.Is(out OrderLeg leg) ? leg.Id : row.Record.As<Announced>().Id);
        return from row in orders.Rows
               where row.Kind == EventKind.Resting
               let own = details[row.Record.As<Resting>().Id]
               select new LiveOrder(
                   row, own.FirstOrDefault(it => it.Kind == EventKind.OrderTerms), own.Where(it => it.Kind != EventKind.OrderTerms));
    }

    public void Write(Utf8JsonWriter json, EventJson events, int partition)
    {
        events.Write(json, Resting.Record, partition);
        if (Terms is not null)
        {
            json.WritePropertyName("terms");
            MessageJson.Write(json, Terms.Record);
        }

        if (!Legs.Any())
            return;
        json.WriteStartArray("legs");
        foreach (var leg in Legs)
            MessageJson.Write(json, leg.Record);
        json.WriteEndArray();
    }
}
