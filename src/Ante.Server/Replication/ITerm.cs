using Ante.Recording;

namespace Ante.Server;

/// <summary>One spell as the primary. Disposing it hands over to a standby, and leaves the <see cref="Recorder"/> open.</summary>
public interface ITerm : IDisposable
{
    /// <summary>Once the term has <see cref="Ended"/>, it may hold inputs that no one else has: dispose it, never close it.</summary>
    Recorder Recorder { get; }

    /// <summary>Cancelled when another daemon has taken over, or the cluster is out of reach.</summary>
    CancellationToken Ended { get; }

    /// <summary>Stands in for the recorder's own.</summary>
    void Append(ReadOnlySpan<byte> commands, in Applied applied);

    /// <summary>Returns once the cluster and the disk both have what was appended. The cluster gets all of it or none.</summary>
    /// <exception cref="TermEndedException">The inputs may or may not have been kept, and their events must not be released.</exception>
    void Commit();
}
