using Ante.Messages;

namespace Ante.Gateway.Tests;

public sealed class FurtherTermsTests
{
    /// <summary>A term that is added to <see cref="OrderTerms"/> fails this until the gateway stores it and sends it.</summary>
    [Fact]
    public void Every_term_goes_from_the_event_through_the_store_to_the_command()
    {
        var sample = new OrderTerms(
            "BRK", 1, Symbol.Parse(Call), (Date)new DateOnly(2026, 2, 3), true, true, new Quantity(5), "MM", PositionEffect.Close,
            Label.Parse("firm"), Label.Parse("give-up"), Label.Parse("account"));
        var (order, codec, request) = (new TrackedOrder { Id = 1, Series = sample.Series, Qty = 9 }, new RowCodec(), new Request());

        order.Apply(sample);
        request.AddEntry(codec.Read<TrackedOrder>(codec.Write(order).ToArray()), hasLimit: false);

        var command = new CommandRecord(request.Parts[0].Command).As<Order>();
        Assert.All(typeof(OrderTerms).GetProperties().Where(term => term.Name != nameof(OrderTerms.Member)), term =>
        {
            Assert.NotEqual(term.GetValue(default(OrderTerms)), term.GetValue(sample));
            Assert.Equal($"{term.GetValue(sample)}", $"{typeof(Order).GetProperty(term.Name)!.GetValue(command)}");
        });
    }
}
