using Ante.Journal;
using Ante.Journal.Tests;
using Ante.Recording;

namespace Ante.Fuzz;

/// <summary>
/// A snapshot file, or behind an odd first byte its contents alone, as if their checksum were right. A state that loads can be saved.
/// </summary>
internal sealed class SnapshotTarget : ITarget
{
    private const int Seq = 7;

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var (seed, length) in new[] { (3, 0), (3, 30), (4, 90), (5, 160) })
        {
            var (state, saved) = (new RecordedExchange(), new MemoryStream());
            state.Apply([.. Targets.Day(seed, 200).Take(length).SelectMany(command => command)], new EventBuffer());
            state.Save(saved);
            yield return [1, .. saved.ToArray()];
        }

        var disk = new FakeDisk(new Random(0));
        new SnapshotStore(disk.Folder("snapshots")).Write(new SnapshotHeader(Guid.Empty, Seq, 0, 0), new RecordedExchange().Save);
        yield return [0, .. disk.Contents().Values.Single()];
    }

    public bool Read(byte[] input)
    {
        RecordedExchange state;
        try
        {
            state = Load(input);
        }
        catch (InvalidDataException)
        {
            return false;
        }

        var view = new EventBuffer(1024);
        state.Exchange.Views.Market(view);
        state.Exchange.Views.Members(view);
        Targets.Print(view.Bytes);
        state.Save(Stream.Null);
        return true;
    }

    private static RecordedExchange Load(byte[] input)
    {
        if (input is [var mode, .. var contents] && mode % 2 == 1)
            return RecordedExchange.Load(new MemoryStream(contents));

        var disk = new FakeDisk(new Random(0));
        disk.Put($"snapshots/{SnapshotStore.NameOf(Seq)}", [.. input.Skip(1)]);
        return new SnapshotStore(disk.Folder("snapshots")).Read(Seq, RecordedExchange.Load);
    }
}
