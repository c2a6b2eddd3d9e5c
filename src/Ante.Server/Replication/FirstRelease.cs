using Ante.Messages.Schema;

namespace Ante.Server;

/// <summary>What a standby of release 0.1.0 can follow.</summary>
internal static class FirstRelease
{
    /// <summary>Why such a standby would stop at a well-formed command, or null if it would not.</summary>
    public static string? ProblemWith(CommandRecord command)
    {
        var schema = Catalogue.Find(command.Kind)!;
        var unknown = (byte)command.Kind >= (byte)CommandKind.Quota ? schema.Name
            : command.FieldBytes.Length > CommandHeader.Size + schema.FirstBodyLength ? $"the later fields of {schema.Name}"
            : null;
        return unknown is null
            ? null
            : $"a standby still runs release 0.1.0, which does not know {unknown}: send it once every daemon of the partition is upgraded";
    }
}
