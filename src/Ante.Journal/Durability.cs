namespace Ante.Journal;

/// <summary>What a commit waits for.</summary>
public enum Durability
{
    /// <summary>The disk: what is committed lasts through a power cut.</summary>
    Sync,

    /// <summary>The operating system: what is committed lasts through the death of the process, but not of the machine.</summary>
    Os,
}
