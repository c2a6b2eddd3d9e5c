namespace Ante.Journal;

/// <summary>An open file of an <see cref="IStorage"/>. Every failure is an <see cref="IOException"/>.</summary>
public interface IStorageFile : IDisposable
{
    long Length { get; }

    /// <summary>Fills the span, or as much of it as the file has, and returns that count.</summary>
    int Read(long offset, Span<byte> into);

    void Write(long offset, ReadOnlySpan<byte> bytes);

    void Truncate(long length);

    void Sync();
}
