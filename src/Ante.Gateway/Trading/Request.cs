using System.Globalization;
using System.Text.Json.Serialization;
using Ante.Gateway.Fix;
using Ante.Messages;

namespace Ante.Gateway.Trading;

/// <summary>A client's message on its way through the exchange, kept until every command that it became has been answered.</summary>
internal sealed class Request
{
    /// <summary>Counts up, so it orders the requests.</summary>
    public ulong Number { get; set; }

    /// <summary>Its MsgType.</summary>
    public required string Type { get; init; }

    /// <summary>Its ClOrdID or QuoteID.</summary>
    public required string Id { get; init; }

    public long Time { get; set; }

    public string? OrigClOrdId { get; init; }

    /// <summary>The key of the order that it enters or changes.</summary>
    public string? Order { get; init; }

    /// <summary>Its MassCancelRequestType or QuoteCancelType.</summary>
    public string? Scope { get; init; }

    public string? ResponseLevel { get; init; }

    public List<Part> Parts { get; init; } = [];

    public int PartsDone { get; set; }

    public List<QuoteEntry>? Entries { get; init; }

    public Refusal? Refusal { get; set; }

    public bool IsAnswered { get; set; }

    public int OrdersCancelled { get; set; }

    public int OrdersLeft { get; set; }

    [JsonIgnore]
    public string Key => field ??= Number.ToString(CultureInfo.InvariantCulture);

    /// <exception cref="RefusedException">The daemon would not take the command.</exception>
    public void Add<T>(int partition, in T command, ReadOnlySpan<Quote> quotes = default)
        where T : unmanaged, ICommand
    {
        var bytes = Part.Scratch.AddWithList(command, quotes, reference: FixFields.ToText(Id)).Bytes;
        if (CommandRecord.ProblemWith(bytes) is { } problem)
            throw new RefusedException(RejectReason.Malformed, problem);
        Parts.Add(new Part { Partition = partition, Command = bytes.ToArray() });
    }
}

/// <summary>One command of a request.</summary>
internal sealed class Part
{
    private static readonly ThreadLocal<CommandBuffer> Buffers = new(() => new CommandBuffer());

    /// <summary>An empty buffer, which is good until this thread asks again.</summary>
    public static CommandBuffer Scratch
    {
        get
        {
            Buffers.Value!.Clear();
            return Buffers.Value;
        }
    }

    public int Partition { get; init; }

    /// <summary>Its number in the login's input stream. The daemon's count of that stream tells whether it arrived.</summary>
    public uint Input { get; set; }

    public required byte[] Command { get; init; }

    /// <summary>Whether the exchange has repeated its <c>ref</c>, which shows that it has this very command.</summary>
    public bool IsNoted { get; set; }

    public bool IsDone { get; set; }
}

/// <summary>One quote of a Quote or a MassQuote.</summary>
internal sealed class QuoteEntry
{
    public string? SetId { get; init; }

    public string? Id { get; init; }

    public Symbol Series { get; set; }

    public Name Class { get; set; }

    /// <summary>Which of the request's parts carries it.</summary>
    public int Part { get; set; }

    public bool IsAnswered { get; set; }

    public Refusal? Refusal { get; set; }
}
