using Ante.Engine;
using Ante.Messages.Schema;
using Ante.Messages.Text;

namespace Ante.Replay;

/// <summary>Class settings that hold in a replay, whatever the journal's own <c>class</c> commands say.</summary>
internal sealed class SettingOverrides
{
    private static readonly MessageSchema Schema = Catalogue.Find(CommandKind.Class)!;

    private readonly IReadOnlyList<Name> _classes;
    private readonly HashSet<Name> _overridden = [];
    private readonly byte[] _values;
    private readonly Field[] _fields;
    private readonly Optional<Matching> _matching;

    /// <exception cref="FormatException">A setting cannot be read.</exception>
    public SettingOverrides(List<(string Key, string Value)> settings, IReadOnlyList<Name> classes)
    {
        _classes = classes;
        _fields = [.. settings.Select(field => Words.Choose(field.Key, Schema.Fields[1..], known => known.Key, "a class setting"))];
        _values = Schema.Widen(CommandParser.Parse(Schema, [("id", "ANY"), .. settings], new CommandBuffer()).Bytes).ToArray();
        _matching = ((SetClass)Schema.Box(_values)).Matching;
    }

    /// <summary>Changes the classes that an exchange already has.</summary>
    public void ApplyToListed(Exchange exchange)
    {
        var events = new EventBuffer();
        foreach (var name in new ClassLookup(exchange).Classes.OrderBy(name => name.ToString(), StringComparer.Ordinal))
        {
            if (Covers(name))
                ApplyOverridden(exchange, new CommandBuffer().Add(new SetClass(name), time: exchange.Now), [], events, isFirst: true);
        }
    }

    /// <summary>Applies an input of the journal. <paramref name="original"/> is the events that it gave without the overrides.</summary>
    public void Apply(Exchange exchange, CommandRecord input, ReadOnlySpan<byte> original, EventBuffer events)
    {
        if (input.Kind == CommandKind.Class && Covers(input.As<SetClass>().Id) && RefusalIn(original) is null)
            ApplyOverridden(exchange, input, original, events, isFirst: !_overridden.Contains(input.As<SetClass>().Id));
        else if (input.Kind == CommandKind.Class && RefusalIn(original) is not null)
            KeepRejected(exchange, input, original, events);
        else
            exchange.Apply(input, events);
    }

    public void RequireUsed()
    {
        if (_classes.FirstOrDefault(name => !_overridden.Contains(name)) is { IsEmpty: false } unknown)
            throw new ArgumentException($"class {unknown} is not listed in that part of the journal");
    }

    public override string ToString() => string.Join(' ', _fields.Select(field => $"{field.Key}={field.Format(_values)}"))
        + (_classes.Count == 0 ? " in every class" : $" in {string.Join(", ", _classes)}");

    private static RejectReason? RefusalIn(ReadOnlySpan<byte> events) => events.OfType<Rejected>() is [var first, ..] ? first.Reason : null;

    /// <summary>A change that was refused stays refused, even if the other settings would now let it through.</summary>
    private static void KeepRejected(Exchange exchange, CommandRecord input, ReadOnlySpan<byte> original, EventBuffer events)
    {
        exchange.Apply(new CommandBuffer().Add(new Tick(), time: input.Time), events);
        foreach (var record in new EventReader(original))
        {
            if (record.Kind is EventKind.Noted or EventKind.Rejected)
                events.Copy(record);
        }
    }

    private bool Covers(Name name) => _classes.Count == 0 || _classes.Contains(name);

    /// <summary>Today's matchings imply automatic handling, which a class keeps if it loses one, and gets if it gains one.</summary>
    private SetClass WithHandlingFor(SetClass command, ReadOnlySpan<byte> original) =>
        !_matching.HasValue || Array.Exists(_fields, field => field.Key == "handling") ? command
        : _matching.Value != Matching.Ante ? command with { Handling = default }
        : original.OfType<ClassSettings>() is [{ Matching: not Matching.Ante }] ? command with { Handling = Handling.Auto }
        : command;

    private void ApplyOverridden(Exchange exchange, CommandRecord input, ReadOnlySpan<byte> original, EventBuffer events, bool isFirst)
    {
        // A class's first command gets the overrides. Later commands have those settings removed, so that the overrides stay.
        var changed = Schema.Widen(input.FieldBytes).ToArray();
        foreach (var field in _fields)
            (isFirst ? field.In(_values) : field.Default).CopyTo(changed.AsSpan(field.Offset));

        var command = WithHandlingFor((SetClass)Schema.Box(changed), original);

        // The matching ante has no depth, and would refuse the whole command for it.
        if (_matching == Matching.Ante && !Array.Exists(_fields, field => field.Key == "depth"))
            command = command with { Depth = default };
        exchange.Apply(new CommandBuffer().Replacing(input, command), events);
        _overridden.Add(command.Id);
        if (!isFirst || RefusalIn(events.Bytes) is not { } reason)
            return;

        throw new ArgumentException(reason == RejectReason.AlreadyOpen
            ? $"--what-if: class {command.Id} is open where the replay begins, and matching changes only while no series is: "
                + "give a --from before its opening, or none"
            : $"--what-if: the exchange refuses {this} for class {command.Id}, as {Words.Of(reason)}");
    }
}
