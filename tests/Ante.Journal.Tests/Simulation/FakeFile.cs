using System.Runtime.InteropServices;

namespace Ante.Journal.Tests;

/// <summary>A file of a <see cref="FakeDisk"/>: what a process sees of it, what is on the platter, and the changes between.</summary>
internal sealed class FakeFile(FakeDisk disk, byte[] bytes) : IStorageFile
{
    /// <summary>Far smaller than a real one, so that even short writes tear.</summary>
    private const int SectorBytes = 32;

    private readonly List<Change> _unsynced = [];
    private readonly List<byte> _stored = [.. bytes];
    private readonly List<byte> _cached = [.. bytes];

    public byte[] Contents => [.. _cached];

    public long Length => _cached.Count;

    public bool HasHole
    {
        get
        {
            List<byte> ifSynced = [.. _stored];
            _unsynced.ForEach(change => change.ApplyTo(ifSynced));
            return !CollectionsMarshal.AsSpan(ifSynced).TrimEnd((byte)0).SequenceEqual(CollectionsMarshal.AsSpan(_cached).TrimEnd((byte)0));
        }
    }

    public void Overwrite(byte[] contents)
    {
        _unsynced.Clear();
        foreach (var copy in new[] { _stored, _cached })
        {
            copy.Clear();
            copy.AddRange(contents);
        }
    }

    public int Read(long offset, Span<byte> into)
    {
        var count = (int)Math.Clamp(Length - offset, 0, into.Length);
        if (count > 0)
            CollectionsMarshal.AsSpan(_cached).Slice((int)offset, count).CopyTo(into);
        return count;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        var fails = disk.Step();
        Make(new Change((int)offset, bytes[..(fails ? disk.Below(bytes.Length + 1) : bytes.Length)].ToArray()));
        if (fails)
            throw new IOException("no space left on the fake disk");
    }

    public void Truncate(long length)
    {
        if (disk.Step())
            throw new IOException("cannot truncate on the fake disk");

        Make(new Change((int)length, null));
    }

    /// <summary>A sync that fails forgets the writes, as Linux does: they stay readable, and no later sync stores them.</summary>
    public void Sync()
    {
        var fails = disk.Step();
        foreach (var change in _unsynced.Where(change => !fails || change.Bytes is null))
            change.ApplyTo(_stored);
        _unsynced.Clear();
        if (fails)
            throw new IOException("cannot sync on the fake disk");
    }

    public void CutPower(Random random)
    {
        var pieces = _unsynced.SelectMany(change => change.BySector()).ToArray();
        random.Shuffle(pieces);
        var (keptPercent, garbledPercent) = (random.Next(4) * 34, random.Next(3) * 10);
        foreach (var piece in pieces.Where(_ => random.Next(100) < keptPercent))
        {
            if (piece.Bytes is not null && random.Next(100) < garbledPercent)
                random.NextBytes(piece.Bytes);
            piece.ApplyTo(_stored);
        }

        _unsynced.Clear();
        _cached.Clear();
        _cached.AddRange(_stored);
    }

    public void Dispose()
    {
    }

    private void Make(Change change)
    {
        change.ApplyTo(_cached);
        _unsynced.Add(change);
    }

    /// <summary>A write, or with no bytes a truncation.</summary>
    private sealed record Change(int Offset, byte[]? Bytes)
    {
        public void ApplyTo(List<byte> contents)
        {
            var end = Offset + (Bytes?.Length ?? 0);
            if (end > contents.Count)
                contents.AddRange(new byte[end - contents.Count]);
            if (Bytes is null)
                contents.RemoveRange(Offset, contents.Count - Offset);
            else
                Bytes.CopyTo(CollectionsMarshal.AsSpan(contents)[Offset..]);
        }

        public IEnumerable<Change> BySector()
        {
            if (Bytes is null)
                yield return this;

            for (int from = 0, to; from < Bytes?.Length; from = to)
            {
                to = Math.Min(Bytes.Length, from + SectorBytes - ((Offset + from) % SectorBytes));
                yield return new Change(Offset + from, Bytes[from..to]);
            }
        }
    }
}
