namespace Ante.Journal.Tests;

public sealed class SnapshotStoreTests
{
    private const string Path = "s/000000000000007.snapshot";

    private static readonly SnapshotHeader Header = new(Guid.NewGuid(), Seq: 7, OutputCount: 19, Time: 1234);

    private readonly FakeDisk _disk = new(new Random(1));

    public SnapshotStoreTests() => StoreOn(_disk).Write(Header, stream => stream.Write("the state of things"u8));

    [Fact]
    public void What_was_written_lasts_through_a_power_cut()
    {
        _disk.CutPower();

        Assert.Equal([7], StoreOn(_disk).List());
        Assert.Equal(Header, StoreOn(_disk).ReadHeader(7));
        Assert.Equal("the state of things", StoreOn(_disk).Read(7, stream => new StreamReader(stream).ReadToEnd()));
    }

    [Fact]
    public void A_flip_or_a_cut_at_any_byte_is_refused_before_the_contents_are_read()
    {
        for (var offset = 0; offset < _disk.Contents()[Path].Length; offset++)
        {
            FakeDisk[] damaged = [_disk.Altered(Path, bytes => bytes.Flipped(offset)), _disk.Altered(Path, bytes => bytes[..offset])];
            foreach (var disk in damaged)
            {
                var refusal = Assert.Throws<InvalidDataException>(() => StoreOn(disk).Read<int>(7, _ => throw new NotSupportedException()));
                Assert.StartsWith($"{Path} is damaged", refusal.Message);
            }
        }
    }

    [Fact]
    public void A_renamed_snapshot_is_refused()
    {
        _disk.Folder("s").Rename(SnapshotStore.NameOf(7), SnapshotStore.NameOf(8));

        Assert.Contains("renamed", Assert.Throws<InvalidDataException>(() => StoreOn(_disk).ReadHeader(8)).Message);
    }

    private static SnapshotStore StoreOn(FakeDisk disk) => new(disk.Folder("s"));
}
