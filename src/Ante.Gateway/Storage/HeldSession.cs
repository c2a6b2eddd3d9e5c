using Ante.Journal;

namespace Ante.Gateway;

/// <summary>A session's log files, held open so that they can still be read after a running gateway deletes them.</summary>
internal sealed class HeldSession(IStorage folder) : IDisposable
{
    private readonly SortedDictionary<long, IStorageFile> _files = [];

    /// <summary>Opens the files that are not held yet.</summary>
    public void Hold()
    {
        foreach (var number in LogFile.NumbersIn(folder).Except(_files.Keys))
        {
            if (folder.Open(LogFile.NameOf(number)) is { } file)
                _files[number] = file;
        }
    }

    /// <summary>The files, each with the length that it had before the session first handled a later event than this one.</summary>
    /// <exception cref="InvalidDataException">A file is damaged, or the log no longer goes back that far.</exception>
    public List<(string Name, IStorageFile File, long Length)> Through(long lastEvent)
    {
        // Lengths are fixed newest file first, so that no file is seen to go on from a part of another that is not seen.
        var files = _files.Reverse().Select(file => new LogFile(folder, file.Key, new FixedView(file.Value))).ToList();
        files.Reverse();

        var (kept, isCut, hasBegun, followsFile) = (new SortedDictionary<long, long>(), false, false, false);
        foreach (var (file, length, nextEvent, follows) in CommitsIn(files))
        {
            followsFile |= follows && kept.Count == 0;
            isCut |= nextEvent > lastEvent + 1;
            if (!isCut)
                (kept[file.Number], hasBegun) = (length, hasBegun || nextEvent > 0);
            if (!isCut && kept.ContainsKey(file.Number - 1))
                kept[file.Number - 1] = files.Find(other => other.Number == file.Number - 1)!.Length;
        }

        if (followsFile && kept.Count < 2)
            throw new InvalidDataException($"{folder.PathOf(files[0].Name)} is too far ahead of the journal");
        return hasBegun ? [.. kept.TakeLast(2).Select(file => (LogFile.NameOf(file.Key), _files[file.Key], file.Value))] : [];
    }

    public void Dispose() => _files.Values.ToList().ForEach(file => file.Dispose());

    /// <summary>The commits at which a copy can end. It must not seem closed, because the session may go on and send more.</summary>
    private static IEnumerable<(LogFile File, long Length, long NextEvent, bool FollowsFile)> CommitsIn(List<LogFile> files)
    {
        if (files.Exists(file => file.ReadFormat() == 2))
        {
            return LogScan.Commits(files.FindAll(file => file.ReadFormat() != 1))
                .Where(commit => !commit.Header.Has(CommitFlags.EndsFile | CommitFlags.Closes))
                .Select(commit => (commit.File, commit.File.Length, commit.Header.NextEvent, commit.Header.Has(CommitFlags.FollowsFile)));
        }

        var log = new Format1Log(files);
        return log.ReadCommits().Select(file => (file, file.Length, log.NextEvents.FirstOrDefault(), file.Number > 1));
    }

    /// <summary>A file as long as it was when opened. A commit that was being written then looks torn.</summary>
    private sealed class FixedView(IStorageFile file) : IStorageFile
    {
        public long Length { get; } = file.Length;

        public int Read(long offset, Span<byte> into) => file.Read(offset, into[..(int)Math.Clamp(Length - offset, 0, into.Length)]);

        public void Write(long offset, ReadOnlySpan<byte> bytes) => throw new NotSupportedException();

        public void Truncate(long length) => throw new NotSupportedException();

        public void Sync() => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
