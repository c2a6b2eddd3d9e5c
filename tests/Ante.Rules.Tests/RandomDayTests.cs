using Ante.Messages.Scripts;
using CsCheck;
using Xunit.Abstractions;

namespace Ante.Rules.Tests;

/// <summary>Properties of seeded random days.</summary>
public sealed class RandomDayTests(ITestOutputHelper output)
{
    private static readonly Gen<Day> Days = Gen.Select(Gen.Int.Uniform, Gen.Int[200, 900], (seed, length) => new Day(seed, length));

    // Most classes of a mixed day have no Display Book, so it seldom reaches the floor's rarer rules.
    private static readonly Gen<Day> FloorDays = Days.Select(day => day with { IsMixed = false });
    private static readonly Gen<Day> AnyDays = Gen.OneOf(Days, FloorDays);

    [Fact]
    public void The_engine_and_the_reference_agree_and_the_invariants_hold()
    {
        var counts = new RuleCounts();
        var days = Samples.ForEach(Days, 1, day => Audit.AssertSound(day.Commands(), counts));
        Samples.ForEach(FloorDays, 1, day => Audit.AssertSound(day.Commands(), counts));
        output.WriteLine(counts.ToString());

        // Agreement says little about a rule that never fired. Views are not events of a command, and the last three need other input.
        Enum[] outOfReach =
        [
            EventKind.BookView, EventKind.Resting, EventKind.Timer, EventKind.PositionsView, EventKind.Position, EventKind.LastUnderlying,
            EventKind.LastMark, EventKind.RecentFill, RejectReason.Malformed, RejectReason.Full, CancelReason.StepLimit,
        ];
        if (days >= Samples.UsualDays)
            Assert.Empty(counts.NeverSeen.Except(outOfReach));
    }

    [Fact]
    public void Saving_and_loading_at_any_point_changes_no_event() => Samples.ForEach(Gen.Select(AnyDays, Gen.Int[1, 60]), 2, sample =>
    {
        var (day, every) = sample;
        var (whole, resumed, expected, actual) = (new Exchange(), new Exchange(), new EventBuffer(), new EventBuffer());
        foreach (var command in day.Commands())
        {
            whole.Apply(command, expected);
            resumed.Apply(command, actual);
            if (resumed.Seq % every == 0)
                resumed = Exchange.Load(new MemoryStream(Saved(resumed)));
            Assert.Equal(whole.NextDeadline, resumed.NextDeadline);
        }

        AssertSame(expected, actual);
        Assert.Equal(Saved(whole), Saved(resumed));
    });

    [Fact]
    public void Applying_in_batches_changes_no_event() => Samples.ForEach(Gen.Select(AnyDays, Gen.Int[1, 1_000]), 2, sample =>
    {
        var (day, batchSize) = sample;
        var (single, batched, expected, actual) = (new Exchange(), new Exchange(), new EventBuffer(), new EventBuffer());
        var batch = new CommandBuffer();
        foreach (var command in day.Commands())
        {
            single.Apply(command, expected);
            batch.Copy(command);
            if (single.Seq % batchSize != 0)
                continue;
            batched.ApplyAll(batch.Bytes, actual);
            batch.Clear();
        }

        batched.ApplyAll(batch.Bytes, actual);
        AssertSame(expected, actual);
    });

    [Fact]
    public void A_day_is_well_formed_and_reads_back_from_its_script() => Samples.ForEach(Days, 10, day =>
    {
        var commands = day.Commands();
        foreach (var command in commands)
            Assert.Null(CommandRecord.ProblemWith(command.Bytes));
        Assert.Equal(commands.Bytes, Script.Parse(RandomDay.ToScript(day.Commands())).Commands.Bytes);
    });

    private static byte[] Saved(Exchange exchange)
    {
        using var stream = new MemoryStream();
        exchange.Save(stream);
        return stream.ToArray();
    }

    private static void AssertSame(EventBuffer expected, EventBuffer actual)
    {
        if (!expected.Bytes.SequenceEqual(actual.Bytes))
            Assert.Equal(Lines(expected), Lines(actual));
        Assert.Equal(expected.Bytes, actual.Bytes);
    }

    private static List<string> Lines(EventBuffer events)
    {
        var lines = new List<string>();
        foreach (var record in events)
            lines.Add(record.ToString());
        return lines;
    }

    private sealed record Day(int Seed, int Length, bool IsMixed = true)
    {
        public CommandBuffer Commands() => IsMixed ? RandomDay.Mixed(Seed, Length) : RandomDay.Generate(Seed, Length);
    }
}
