using Ante.Gateway.Storage;
using Ante.Gateway.Trading;
using Ante.Journal;

namespace Ante.Gateway.Tests;

public sealed class LedgerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Path => _folder.PathOf("s");

    [Fact]
    public void A_file_cut_at_any_byte_holds_the_commits_before_the_cut_and_takes_more()
    {
        var ends = WriteCommits(3);
        var whole = File.ReadAllBytes(Path);

        for (var length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Path, whole[..length]);
            var kept = ends.Count(end => end <= length);
            using (var ledger = Open())
            {
                AssertHolds(ledger, kept);
                Commit(ledger, kept + 1);
            }

            using var again = Open();
            AssertHolds(again, kept + 1);
        }
    }

    [Fact]
    public void A_changed_byte_before_the_last_commit_is_damage_and_the_file_is_not_touched()
    {
        var ends = WriteCommits(2);
        var whole = File.ReadAllBytes(Path);

        for (var place = 0; place < ends[0]; place++)
        {
            whole[place] ^= 0x40;
            File.WriteAllBytes(Path, whole);
            Assert.Throws<InvalidDataException>(Open);
            Assert.Equal(whole, File.ReadAllBytes(Path));
            whole[place] ^= 0x40;
        }
    }

    [Fact]
    public void Zeros_from_a_power_cut_end_the_file_only_if_no_commit_follows_them()
    {
        var ends = WriteCommits(3);
        var whole = File.ReadAllBytes(Path);
        whole.AsSpan((int)ends[1], 40).Clear();
        File.WriteAllBytes(Path, whole);
        using (var ledger = Open())
            AssertHolds(ledger, 2);

        whole.AsSpan(0, 40).Clear();
        File.WriteAllBytes(Path, whole);
        Assert.Throws<InvalidDataException>(Open);
    }

    [Fact]
    public void Compacting_keeps_live_orders_the_newest_history_and_the_latest_messages()
    {
        const ulong Last = SessionFile.MessagesKept + 10;
        using (var ledger = Open())
        {
            for (var id = 1UL; id <= 5; id++)
            {
                var order = new TrackedOrder { Member = "BRK", Id = id, Series = Call, ClOrdId = $"{id}", Touched = (long)id, End = id == 1 ? null : '2' };
                ledger.Orders.Put(order.Key, order);
                ledger.Names.Put(order.ClOrdId, new OrderName(order.Key, (long)id, 0));
            }

            for (var number = 1UL; number <= Last; number++)
                ledger.File.AddMessage(number, $"message {number}");
            ledger.Compact(keep: 2);
            ledger.File.AddMessage(Last + 1, "after");
            Assert.Equal([$"message {Last}", "after"], ledger.File.Messages(Last, ulong.MaxValue));
            ledger.Commit(Durability.Os);
        }

        using var again = Open();
        Assert.Equal([1UL, 4, 5], again.Orders.Rows.Select(order => order.Id).Order().ToList());
        Assert.Equal([1L, 4, 5], again.Names.Rows.Select(name => name.Time).Order().ToList());
        Assert.Equal(["message 11"], again.File.Messages(1, 11));
        Assert.Equal([$"message {Last}", "after"], again.File.Messages(Last, ulong.MaxValue));
    }

    public void Dispose() => _folder.Dispose();

    private static void Commit(Ledger ledger, int number)
    {
        ledger.File.AddMessage(ledger.Position.NextOut++, $"m{number}");
        ledger.Names.Remove($"{number - 1}");
        ledger.Names.Put($"{number}", new OrderName("order", number, 0));
        ledger.Commit(Durability.Os);
    }

    private static void AssertHolds(Ledger ledger, int commits)
    {
        Assert.Equal((ulong)commits + 1, ledger.Position.NextOut);
        Assert.Equal(Enumerable.Range(1, commits).Select(number => $"m{number}"), ledger.File.Messages(1, 99));
        Assert.Equal(commits == 0 ? [] : [commits], ledger.Names.Rows.Select(name => name.Time));
    }

    private Ledger Open() => new(new DiskStorage(_folder.Path), "s");

    private List<long> WriteCommits(int count)
    {
        using var ledger = Open();
        return [.. Enumerable.Range(1, count).Select(number =>
        {
            Commit(ledger, number);
            return new FileInfo(Path).Length;
        })];
    }
}
