namespace Ante.Journal.Tests;

/// <summary>The process that was using a <see cref="FakeDisk"/> has died. Nothing it tries afterwards has any effect.</summary>
internal sealed class ProcessDiedException : Exception;

/// <summary>A disk in memory that keeps only the promises of <see cref="IStorage"/>, and breaks everything else when told to.</summary>
internal sealed class FakeDisk(Random random)
{
    private readonly List<(string Name, FakeFile? File)[]> _unsyncedNames = [];
    private Dictionary<string, FakeFile> _names = [];
    private Dictionary<string, FakeFile> _syncedNames = [];

    /// <summary>How many more changes succeed before the process dies.</summary>
    public int StepsToDeath { get; set; } = int.MaxValue;

    /// <summary>How many more changes succeed before one fails, as on a full or broken disk.</summary>
    public int StepsToFailure { get; set; } = int.MaxValue;

    public IStorage Folder(string folder) => new FakeFolder(this, folder + "/");

    /// <summary>Every file's contents, as a process sees them.</summary>
    public SortedDictionary<string, byte[]> Contents() =>
        new(_names.ToDictionary(entry => entry.Key, entry => entry.Value.Contents), StringComparer.Ordinal);

    /// <summary>Puts a file on the disk for good.</summary>
    public void Put(string path, byte[] bytes) => _names[path] = _syncedNames[path] = new FakeFile(this, bytes);

    /// <summary>Changes a file under whoever has it open, as a failing disk does.</summary>
    public void Overwrite(string path, byte[] bytes) => _names[path].Overwrite(bytes);

    /// <summary>Whether such a file still shows bytes that a failed sync has lost.</summary>
    public bool HasHoleIn(string extension) =>
        _names.Any(entry => entry.Key.EndsWith(extension, StringComparison.Ordinal) && entry.Value.HasHole);

    /// <summary>Loses, keeps or garbles each change that was not synced, independently of the others.</summary>
    public void CutPower()
    {
        foreach (var change in _unsyncedNames.Where(_ => random.Next(2) == 0))
            Rebind(_syncedNames, change);
        _unsyncedNames.Clear();
        _names = new(_syncedNames);
        foreach (var file in _names.Values.Distinct())
            file.CutPower(random);
    }

    /// <summary>Counts one change, and returns whether it is the one that fails.</summary>
    public bool Step() => --StepsToDeath < 0 ? throw new ProcessDiedException() : --StepsToFailure == -1;

    public int Below(int limit) => random.Next(limit);

    private static void Rebind(Dictionary<string, FakeFile> names, (string Name, FakeFile? File)[] change)
    {
        foreach (var (name, file) in change)
        {
            if (file is null)
                names.Remove(name);
            else
                names[name] = file;
        }
    }

    private void ChangeNames(params (string Name, FakeFile? File)[] change)
    {
        if (Step())
            throw new IOException($"no space left for {change[0].Name}");

        Rebind(_names, change);
        _unsyncedNames.Add(change);
    }

    private void SyncNames(string prefix)
    {
        if (Step())
            throw new IOException($"cannot sync {prefix}");

        bool IsHere((string Name, FakeFile? File)[] change) => change[0].Name.StartsWith(prefix, StringComparison.Ordinal);
        _syncedNames = new(_syncedNames);
        foreach (var change in _unsyncedNames.Where(IsHere))
            Rebind(_syncedNames, change);
        _unsyncedNames.RemoveAll(IsHere);
    }

    private sealed class FakeFolder(FakeDisk disk, string prefix) : IStorage
    {
        public string PathOf(string name) => prefix + name;

        public IEnumerable<string> List() =>
            [.. disk._names.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal)).Select(path => path[prefix.Length..])];

        public IStorageFile Create(string name)
        {
            var file = new FakeFile(disk, []);
            disk.ChangeNames((PathOf(name), file));
            return file;
        }

        public IStorageFile? Open(string name, FileAccess access = FileAccess.Read) => disk._names.GetValueOrDefault(PathOf(name));

        public void Rename(string from, string to) => disk.ChangeNames((PathOf(from), null), (PathOf(to), disk._names[PathOf(from)]));

        public void Delete(string name)
        {
            if (disk._names.ContainsKey(PathOf(name)))
                disk.ChangeNames((PathOf(name), null));
        }

        public void SyncNames() => disk.SyncNames(prefix);
    }
}
