using System.Globalization;
using System.Text;
using Ante.Journal;

namespace Ante.Gateway.Storage;

/// <summary>
/// One session's tables and the messages that it sent, as a log of commits in numbered files. Since a commit holds both, the sequence
/// numbers, the orders and the place in the exchange's events cannot disagree after a crash.
/// </summary>
/// <remarks>
/// A new file takes over the rows a few with each commit, so that the session never pauses to copy them. Once it has them all, the files
/// before it matter only for their messages.
/// </remarks>
internal sealed class SessionLog : IDisposable
{
    private const int Format = 1;
    private const int LeastCarried = 16;

    private readonly IStorage _storage;
    private readonly IReadOnlyList<ITable> _tables;
    private readonly MemoryStream _frame = new();
    private readonly BinaryWriter _writer;
    private readonly List<(int Number, FrameFile File)> _files = [];
    private readonly List<Sent> _sent = [];

    /// <summary>The length at which the last file had every row, or null if it has not yet.</summary>
    private long? _wholeAt;

    /// <exception cref="InvalidDataException">A file is damaged or missing, or from a later release.</exception>
    public SessionLog(IStorage storage, IReadOnlyList<ITable> tables)
    {
        (_storage, _tables, _writer) = (storage, tables, new BinaryWriter(_frame));
        try
        {
            var numbers = storage.List().Select(NumberOf).Where(number => number > 0).Order().ToList();

            // Most rows in the log are replaced or removed further on, so only the last of each is parsed.
            var rows = new Dictionary<(int Table, string Key), byte[]>();
            foreach (var number in numbers)
                Load(number, isLast: number == numbers[^1], rows);
            foreach (var ((table, key), row) in rows)
                tables[table].Load(key, row);

            if (_files.Count == 0)
                AddFile(1, storage.Create(NameOf(1)));
            if (_files.Count == 1 && _files[0].Number > 1)
                throw Missing(_files[0].Number - 1);

            // What a killed gateway wrote and never synced is about to be acted on.
            Last.Sync();
            storage.SyncNames();
            BeginFrame();
        }
        catch
        {
            Dispose();
            throw;
        }

        if (_wholeAt is null)
            CarryRows();
    }

    private enum Entry : byte
    {
        Format,
        Row,
        Message,
        ForgetMessages,

        /// <summary>The file has every row from here on.</summary>
        Whole,
    }

    /// <summary>How much has been committed to the last file since it had every row.</summary>
    public long Growth => Last.Length - _wholeAt ?? 0;

    private FrameFile Last => _files[^1].File;

    public void AddMessage(ulong number, string message)
    {
        _writer.Write((byte)Entry.Message);
        _writer.Write(number);
        _writer.Write(message.Length);
        _sent.Add(new Sent(number, Last, Last.Length + _frame.Length, message.Length));
        _writer.Write(Encoding.Latin1.GetBytes(message));
    }

    public void ForgetMessages()
    {
        _writer.Write((byte)Entry.ForgetMessages);
        _sent.Clear();
    }

    public IEnumerable<string> Messages(ulong first, ulong last)
    {
        var found = _sent.BinarySearch(new Sent(first, Last, 0, 0), Comparer<Sent>.Create((x, y) => x.Number.CompareTo(y.Number)));
        return _sent.Skip(found < 0 ? ~found : found).TakeWhile(sent => sent.Number <= last).Select(sent => Encoding.Latin1.GetString(
            sent.Offset < sent.File.Length
                ? sent.File.Read(sent.Offset, sent.Length)
                : _frame.GetBuffer().AsSpan((int)(sent.Offset - Last.Length), sent.Length)));
    }

    public void Commit(Durability durability)
    {
        // Carrying more rows than have changed ends the carrying before the file has doubled.
        var changed = _tables.Sum(table => table.Changed);
        var isWhole = _wholeAt is null && _tables.All(table => table.Carry(LeastCarried + changed));
        WriteRows();
        if (isWhole)
            _writer.Write((byte)Entry.Whole);
        if (_frame.Length > FrameFile.HeaderSize)
            Last.Append(_frame.GetBuffer().AsSpan(0, (int)_frame.Length));
        if (isWhole)
            _wholeAt = Last.Length;

        BeginFrame();
        if (durability == Durability.Sync)
            Last.Sync();
    }

    /// <summary>Commits, starts another file and deletes all but the last one before it, which must have every row.</summary>
    public void Roll()
    {
        Commit(Durability.Sync);
        var next = _files[^1].Number + 1;
        AddFile(next, _storage.Create(NameOf(next)));
        _storage.SyncNames();
        for (; _files.Count > 2; _files.RemoveAt(0))
        {
            var (number, file) = _files[0];
            _sent.RemoveAll(sent => sent.File == file);
            _storage.Delete(NameOf(number));

            // The last close frees the file's blocks, which takes tens of milliseconds.
            _ = Task.Run(file.Dispose);
        }

        BeginFrame();
        CarryRows();
    }

    public void Dispose()
    {
        _files.ForEach(entry => entry.File.Dispose());
        _writer.Dispose();
    }

    private static string NameOf(int number) => $"{number:D6}.log";

    private static int NumberOf(string name) =>
        int.TryParse(name.Split('.')[0], CultureInfo.InvariantCulture, out var number) && name == NameOf(number) ? number : 0;

    private InvalidDataException Missing(int number) => new($"{_storage.PathOf(NameOf(number))} is missing; {FrameFile.WayOut}");

    private void AddFile(int number, IStorageFile file)
    {
        _files.Add((number, new FrameFile(file, _storage.PathOf(NameOf(number)))));
        _wholeAt = null;
    }

    private void CarryRows()
    {
        foreach (var table in _tables)
            table.StartCarrying();
    }

    private void WriteRows()
    {
        for (var table = 0; table < _tables.Count; table++)
        {
            foreach (var (key, row) in _tables[table].TakeChanges())
            {
                _writer.Write((byte)Entry.Row);
                _writer.Write((byte)table);
                _writer.Write(key);
                _writer.Write(row.Length);
                _writer.Write(row);
            }
        }
    }

    private void BeginFrame()
    {
        _frame.SetLength(FrameFile.HeaderSize);
        _frame.Position = FrameFile.HeaderSize;
        if (Last.Length == 0)
            _writer.Write([(byte)Entry.Format, Format]);
    }

    private void Load(int number, bool isLast, Dictionary<(int, string), byte[]> rows)
    {
        if (_files.Count > 0 && _files[^1].Number != number - 1)
            throw Missing(number - 1);

        AddFile(number, _storage.Open(NameOf(number), FileAccess.ReadWrite) ?? throw Missing(number));
        foreach (var (offset, content) in Last.Recover(mayBeTorn: isLast))
        {
            using var reader = new BinaryReader(new MemoryStream(content));
            while (reader.BaseStream.Position < content.Length)
                LoadEntry(reader, offset, rows);
        }
    }

    private void LoadEntry(BinaryReader reader, long offset, Dictionary<(int, string), byte[]> rows)
    {
        switch ((Entry)reader.ReadByte())
        {
            case Entry.Format when reader.ReadByte() == Format:
                break;
            case Entry.Row:
                var (key, row) = ((reader.ReadByte(), reader.ReadString()), reader.ReadBytes(reader.ReadInt32()));
                if (row.Length > 0)
                    rows[key] = row;
                else
                    rows.Remove(key);
                break;
            case Entry.Message:
                var (number, length) = (reader.ReadUInt64(), reader.ReadInt32());
                _sent.Add(new Sent(number, Last, offset + reader.BaseStream.Position, length));
                reader.BaseStream.Position += length;
                break;
            case Entry.ForgetMessages:
                _sent.Clear();
                break;
            case Entry.Whole:
                _wholeAt = offset + reader.BaseStream.Length;
                break;
            default:
                throw new InvalidDataException($"{_storage.PathOf(NameOf(_files[^1].Number))} is from a later release of Ante");
        }
    }

    private readonly record struct Sent(ulong Number, FrameFile File, long Offset, int Length);
}
