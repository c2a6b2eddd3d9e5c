namespace Ante.Recording.Tests;

internal static class Disks
{
    public static FakeDisk New() => new(new Random(0));

    /// <summary>A copy in which one file has other contents.</summary>
    public static FakeDisk With(this FakeDisk disk, string path, byte[] bytes)
    {
        var copy = New();
        foreach (var (name, contents) in disk.Contents())
            copy.Put(name, name == path ? bytes : contents);
        return copy;
    }

    public static FakeDisk WithFlip(this FakeDisk disk, string path, int offset)
    {
        var bytes = disk.Contents()[path];
        bytes[offset] ^= 0x04;
        return disk.With(path, bytes);
    }

    public static List<string> Files(this FakeDisk disk, string extension) =>
        [.. disk.Contents().Keys.Where(path => path.EndsWith(extension, StringComparison.Ordinal))];

    /// <summary>Asserts that a start is refused and changes nothing, and returns what it says.</summary>
    public static string Refusal(this FakeDisk disk)
    {
        disk.StepsToDeath = 0;
        return Assert.Throws<InvalidDataException>(() => Recorder.Open(Day.FolderOn(disk), Day.Tiny with { LargestCopyBytes = 0 })).Message;
    }
}
