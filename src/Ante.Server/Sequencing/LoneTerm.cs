using Ante.Recording;

namespace Ante.Server.Sequencing;

/// <summary>The one term of a daemon that has no cluster: only its own disk has to agree.</summary>
internal sealed class LoneTerm(Recorder recorder) : ITerm
{
    public Recorder Recorder => recorder;

    public CancellationToken Ended => CancellationToken.None;

    public void Append(ReadOnlySpan<byte> commands, in Applied applied) => recorder.Append(commands, applied);

    public void Commit() => recorder.Commit();

    public void Dispose()
    {
    }
}
