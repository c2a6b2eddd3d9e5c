using System.Text;
using Ante.Journal;

namespace Ante.Gateway.Storage;

/// <summary>
/// One session's tables and the messages that it sent, as a log of commits. Since a commit holds both, the sequence numbers, the orders
/// and the place in the exchange's events cannot disagree after a crash.
/// </summary>
internal sealed class SessionFile : IDisposable
{
    public const int MessagesKept = 100_000;

    private const int Format = 1;
    private const long LeastToRewrite = 64 << 20;
    private const int RewriteFrameSize = 1 << 20;

    private readonly IStorage _storage;
    private readonly string _name;
    private readonly IReadOnlyList<ITable> _tables;
    private readonly MemoryStream _frame = new();
    private readonly BinaryWriter _writer;
    private List<Sent> _sent = [];
    private FrameFile _file;
    private long _rewriteAt = LeastToRewrite;

    /// <exception cref="InvalidDataException">The file is damaged, or from a later release.</exception>
    public SessionFile(IStorage storage, string name, IReadOnlyList<ITable> tables)
    {
        (_storage, _name, _tables, _writer) = (storage, name, tables, new BinaryWriter(_frame));
        _file = new FrameFile(storage.Open(name, FileAccess.ReadWrite) ?? storage.Create(name), storage.PathOf(name));
        try
        {
            foreach (var (offset, content) in _file.Recover())
                Load(offset, content);

            // What a killed gateway wrote and never synced is about to be acted on.
            _file.Sync();
            storage.SyncNames();
            BeginFrame();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    private enum Entry : byte
    {
        Format,
        Row,
        Message,
        ForgetMessages,

        /// <summary>Ends what a rewrite kept.</summary>
        Rewritten,
    }

    public bool IsDueForRewrite => _file.Length > _rewriteAt;

    public void AddMessage(ulong number, string message) => AddMessage(number, Encoding.Latin1.GetBytes(message));

    public void ForgetMessages()
    {
        _writer.Write((byte)Entry.ForgetMessages);
        _sent.Clear();
    }

    public IEnumerable<string> Messages(ulong first, ulong last)
    {
        var found = _sent.BinarySearch(new Sent(first, 0, 0), Comparer<Sent>.Create((left, right) => left.Number.CompareTo(right.Number)));
        return _sent.Skip(found < 0 ? ~found : found).TakeWhile(sent => sent.Number <= last).Select(sent => Encoding.Latin1.GetString(
            sent.Offset < _file.Length
                ? _file.Read(sent.Offset, sent.Length)
                : _frame.GetBuffer().AsSpan((int)(sent.Offset - _file.Length), sent.Length)));
    }

    public void Commit(Durability durability)
    {
        WriteRows(all: false);
        EndFrame();
        if (durability == Durability.Sync)
            _file.Sync();
    }

    /// <summary>Commits by replacing the file with one that holds only today's rows and the latest messages.</summary>
    public void Rewrite()
    {
        Commit(Durability.Os);
        using var old = _file;
        var kept = _sent.TakeLast(MessagesKept);
        (_file, _sent) = (new FrameFile(_storage.Create($"{_name}.new"), _storage.PathOf(_name)), []);
        BeginFrame();
        foreach (var sent in kept)
        {
            AddMessage(sent.Number, old.Read(sent.Offset, sent.Length));
            EndFrameIfFull();
        }

        WriteRows(all: true);
        _writer.Write((byte)Entry.Rewritten);
        Commit(Durability.Sync);
        _storage.Rename($"{_name}.new", _name);
        _storage.SyncNames();
        NoteRewrite(_file.Length);
    }

    public void Dispose()
    {
        _file.Dispose();
        _writer.Dispose();
    }

    private void NoteRewrite(long length) => _rewriteAt = Math.Max(LeastToRewrite, 3 * length);

    private void AddMessage(ulong number, byte[] message)
    {
        _writer.Write((byte)Entry.Message);
        _writer.Write(number);
        _writer.Write(message.Length);
        _sent.Add(new Sent(number, _file.Length + _frame.Length, message.Length));
        _writer.Write(message);
    }

    private void WriteRows(bool all)
    {
        for (var table = 0; table < _tables.Count; table++)
        {
            foreach (var (key, row) in _tables[table].TakeChanges(all))
            {
                _writer.Write((byte)Entry.Row);
                _writer.Write((byte)table);
                _writer.Write(key);
                _writer.Write(row.Length);
                _writer.Write(row);
                if (all)
                    EndFrameIfFull();
            }
        }
    }

    private void BeginFrame()
    {
        _frame.SetLength(FrameFile.HeaderSize);
        _frame.Position = FrameFile.HeaderSize;
        if (_file.Length == 0)
            _writer.Write([(byte)Entry.Format, Format]);
    }

    private void EndFrameIfFull()
    {
        if (_frame.Length > RewriteFrameSize)
            EndFrame();
    }

    private void EndFrame()
    {
        if (_frame.Length > FrameFile.HeaderSize)
            _file.Append(_frame.GetBuffer().AsSpan(0, (int)_frame.Length));
        BeginFrame();
    }

    private void Load(long offset, byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        var stream = reader.BaseStream;
        while (stream.Position < content.Length)
        {
            switch ((Entry)reader.ReadByte())
            {
                case Entry.Format when reader.ReadByte() == Format:
                    break;
                case Entry.Row:
                    _tables[reader.ReadByte()].Load(reader.ReadString(), reader.ReadBytes(reader.ReadInt32()));
                    break;
                case Entry.Message:
                    var (number, length) = (reader.ReadUInt64(), reader.ReadInt32());
                    _sent.Add(new Sent(number, offset + stream.Position, length));
                    stream.Position += length;
                    break;
                case Entry.ForgetMessages:
                    _sent.Clear();
                    break;
                case Entry.Rewritten:
                    NoteRewrite(offset + content.Length);
                    break;
                default:
                    throw new InvalidDataException($"{_storage.PathOf(_name)} was written by a later release of Ante; use that one");
            }
        }
    }

    private readonly record struct Sent(ulong Number, long Offset, int Length);
}
