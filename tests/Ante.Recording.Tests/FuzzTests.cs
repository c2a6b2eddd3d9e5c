using Ante.Fuzz;

namespace Ante.Recording.Tests;

public sealed class FuzzTests
{
    public static TheoryData<string> Readers => [.. Targets.All.Keys];

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_reader_takes_its_seeds_and_takes_or_refuses_each_with_a_byte_changed(string reader)
    {
        var (target, random) = (Targets.All[reader], new Random(1));
        var seeds = target.Seeds().ToList();
        Assert.All(seeds, seed => Assert.True(target.Read(seed)));

        foreach (var find in Directory.GetFiles(Repository.PathOf("tests", "Ante.Recording.Tests", "fixtures"), $"find-{reader}-*"))
            target.Read(File.ReadAllBytes(find));

        var refused = Enumerable.Range(0, 200).Count(round =>
        {
            byte[] input = [.. seeds[round % seeds.Count]];
            input[random.Next(input.Length)] = (byte)random.Next(256);
            return !target.Read(input);
        });

        Assert.InRange(refused, 1, 199);
    }
}
