using Ante.Engine;
using Ante.Messages.Text;

namespace Ante.Replay;

/// <summary>The first input whose events differ, with the events that only one of the two runs gave.</summary>
public sealed record FirstDifference(long Seq, LocalTime Time, string Input, IReadOnlyList<string> Was, IReadOnlyList<string> WouldBe);

/// <summary>The contracts that a member bought and sold for one kind of account, in each run.</summary>
public sealed record Tally(Name Member, Account Account, long Was, long WouldBe)
{
    public long Change => WouldBe - Was;
}

/// <summary>
/// The same inputs under other class settings or rules. <c>First</c> is null if the runs never differ. <c>Tallies</c> has each member
/// whose total differs, the greatest gain first. <c>NewlyRejected</c> counts accepted inputs that would be rejected, whose senders would
/// have acted otherwise.
/// </summary>
public sealed record WhatIf(
    string Settings,
    long FirstSeq,
    long LastSeq,
    FirstDifference? First,
    IReadOnlyList<Tally> Tallies,
    long VolumeWas,
    long VolumeWouldBe,
    long NewlyRejected) : Report
{
    /// <summary>
    /// Replays the selected range with settings such as <c>small-order=0</c> forced in the selected classes, or in all. <c>rules=1</c>
    /// forces a version of the rules.
    /// </summary>
    /// <exception cref="ArgumentException">A setting cannot be read, or the exchange refuses it.</exception>
    public static WhatIf Of(ReplayJob job, Selection selection, string settings)
    {
        var overrides = new Overrides(settings, selection.Classes);
        var range = JournalRange.Of(job, selection.From, selection.To);
        using var playback = range.FirstInput(job) is var from and > 1 ? job.Before(from) : job.FromStart();
        var (firstSeq, other, events) = (playback.Seq + 1, CopyOf(playback.State.Exchange), new EventBuffer());
        overrides.Begin(other);
        var (was, wouldBe, first, newlyRejected) = (new Totals(), new Totals(), default(FirstDifference), 0L);
        while (range.Step(job, playback))
        {
            events.Clear();
            overrides.Apply(other, new CommandRecord(playback.Commands), playback.Events, events);
            newlyRejected += wouldBe.Add(events.Bytes) - was.Add(playback.Events) > 0 ? 1 : 0;
            first ??= DifferenceIn(playback, events.Bytes);
        }

        overrides.RequireUsed();
        var tallies = was.Contracts.Keys.Union(wouldBe.Contracts.Keys)
            .Select(key => new Tally(
                key.Member, key.Account, was.Contracts.GetValueOrDefault(key), wouldBe.Contracts.GetValueOrDefault(key)))
            .Where(tally => tally.Change != 0)
            .OrderByDescending(tally => tally.Change).ThenBy(tally => tally.Member.ToString(), StringComparer.Ordinal);
        return new WhatIf(overrides.ToString(), firstSeq, playback.Seq, first, [.. tallies], was.Volume, wouldBe.Volume, newlyRejected);
    }

    public override void WriteText(TextWriter output)
    {
        output.WriteLine($"Inputs {FirstSeq} to {LastSeq} with {Settings}");
        if (First is null)
        {
            output.WriteLine("No event would differ.");
            return;
        }

        output.WriteLine($"\nFirst difference, at {First.Time}, input {First.Seq}: {First.Input}");
        foreach (var line in First.Was.Select(line => $"was       {line}").Concat(First.WouldBe.Select(line => $"would be  {line}")))
            output.WriteLine($"  {line}");

        output.WriteLine("\nContracts gained and lost");
        var table = new TextTable("member", "account", ">was", ">would be", ">change");
        foreach (var tally in Tallies)
            table.Add(tally.Member, Words.Of(tally.Account), tally.Was, tally.WouldBe, $"{tally.Change:+0;-0}");
        table.WriteTo(output);
        output.WriteLine($"\nVolume was {VolumeWas}, and would be {VolumeWouldBe}.");
        if (NewlyRejected > 0)
            output.WriteLine($"{Phrases.Count(NewlyRejected, "input")} would now be rejected: members would have acted otherwise.");
    }

    private static Exchange CopyOf(Exchange exchange)
    {
        using var saved = new MemoryStream();
        exchange.Save(saved);
        saved.Position = 0;
        return Exchange.Load(saved);
    }

    private static FirstDifference? DifferenceIn(Playback playback, ReadOnlySpan<byte> others)
    {
        var input = new CommandRecord(playback.Commands);
        if (HaveSameBodies(playback.Events, others))
            return null;

        var (was, wouldBe) = (LinesOf(playback.Events), LinesOf(others));
        if (was.SequenceEqual(wouldBe))
            return null;

        var time = new LocalTime(playback.State.Exchange.Now, playback.State.Exchange.Today.UtcOffset);
        var (onlyWas, onlyWouldBe) = (was.Except(wouldBe).ToList(), wouldBe.Except(was).ToList());
        return onlyWas.Count + onlyWouldBe.Count > 0
            ? new FirstDifference(playback.Seq, time, input.ToString(), onlyWas, onlyWouldBe)
            : new FirstDifference(playback.Seq, time, input.ToString(), was, wouldBe);
    }

    private static bool HaveSameBodies(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        var others = new EventReader(right);
        foreach (var record in new EventReader(left))
        {
            if (!others.MoveNext() || others.Current.Kind != record.Kind
                || !others.Current.Bytes[EventHeader.Size..].SequenceEqual(record.Bytes[EventHeader.Size..]))
            {
                return false;
            }
        }

        return !others.MoveNext();
    }

    /// <summary>
    /// Leaves out class settings and the rules' version, which always differ between the runs, and depth, which only
    /// follows from the other events.
    /// </summary>
    private static List<string> LinesOf(ReadOnlySpan<byte> events) => events.Pick(
        record => record.Kind is not (EventKind.ClassSettings or EventKind.RulesChanged or EventKind.Depth), MessageText.FieldsOf);

    /// <summary>Busts are left out: they name trades by number, and those differ between the runs.</summary>
    private sealed class Totals
    {
        public Dictionary<(Name Member, Account Account), long> Contracts { get; } = [];

        public long Volume { get; private set; }

        /// <summary>Returns how many of the events are rejections.</summary>
        public int Add(ReadOnlySpan<byte> events)
        {
            var rejections = 0;
            foreach (var record in new EventReader(events))
            {
                if (record.Is<Fill>(out var fill))
                    Contracts[(fill.Member, fill.Account)] = Contracts.GetValueOrDefault((fill.Member, fill.Account)) + fill.Qty.Contracts;
                else if (record.Is<Trade>(out var trade))
                    Volume += trade.Qty.Contracts;
                else if (record.Kind == EventKind.Rejected)
                    rejections++;
            }

            return rejections;
        }
    }
}
