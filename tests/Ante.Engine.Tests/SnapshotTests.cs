namespace Ante.Engine.Tests;

public class SnapshotTests
{
    private readonly byte[] _saved;

    public SnapshotTests()
    {
        var floor = new Floor();
        floor.Send("""
            risk by=T1 class=XYZ trades=5 ticks=1
            join by=T1 class=XYZ size=20
            order by=BRK id=1 side=buy qty=30
            order by=BRK id=2 side=sell qty=60 price=2.10
            release by=SPEC member=BRK id=2
            order by=T2 id=1 side=buy qty=60 price=2.10
            order by=SPEC id=1 side=buy qty=60 price=2.10
            order by=BRK id=3 side=buy qty=3 price=2.05
            order by=BRK id=4 side=buy qty=3 stop=3.00
            crowd-order by=FB id=1 side=buy qty=100 price=2.15
            crowd-answer by=T1 member=FB id=1 qty=10 price=2.15
            """);
        _saved = Save(floor.Exchange);
    }

    [Fact]
    public void Loading_reads_what_was_saved_and_no_further()
    {
        using var stream = new MemoryStream([.. _saved, 42]);

        Assert.Equal(_saved, Save(Exchange.Load(stream)));
        Assert.Equal(42, stream.ReadByte());
    }

    [Fact]
    public void A_snapshot_cut_at_any_byte_is_refused()
    {
        for (var length = 0; length < _saved.Length; length++)
            Assert.Throws<InvalidDataException>(() => Exchange.Load(new MemoryStream(_saved, 0, length)));
    }

    [Fact]
    public void A_later_format_is_refused_by_name()
    {
        _saved[0] = 2;

        var refusal = Assert.Throws<InvalidDataException>(() => Exchange.Load(new MemoryStream(_saved)));

        Assert.Equal("the saved exchange has format 2, and this release reads format 1", refusal.Message);
    }

    private static byte[] Save(Exchange exchange)
    {
        using var stream = new MemoryStream();
        exchange.Save(stream);
        return stream.ToArray();
    }
}
