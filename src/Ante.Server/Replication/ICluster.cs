namespace Ante.Server;

/// <summary>Decides when a daemon is the primary, and keeps its folder current while it is not.</summary>
public interface ICluster
{
    /// <summary>Why this daemon could neither lead nor follow just now, or null.</summary>
    string? Problem { get; }

    /// <summary>The last input that this daemon has followed.</summary>
    long Seq { get; }

    /// <summary>The version of the rules in force after <see cref="Seq"/>; null before the first input.</summary>
    int? RulesVersion => null;

    /// <summary>Whether a standby of release 0.1.0 follows, so that the journal must have no input that it does not know.</summary>
    bool HasEarlierStandby => false;

    ClusterStatus Status => new();

    /// <summary>Opens the folder and is a standby, until this daemon becomes the primary.</summary>
    /// <param name="folder">The daemon's own.</param>
    /// <param name="options">Asked each time the folder is opened. Their observer is also shown the inputs that are followed.</param>
    /// <param name="stop">Closes the folder and gives up.</param>
    /// <exception cref="InvalidDataException">The folder is damaged, or holds another history than the cluster's.</exception>
    Task<ITerm> LeadAsync(DataFolder folder, Func<RecorderOptions> options, CancellationToken stop);
}
