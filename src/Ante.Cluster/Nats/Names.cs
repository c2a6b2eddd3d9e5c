using Ante.Messages;

namespace Ante.Cluster;

/// <summary>The streams and subjects of a partition.</summary>
internal sealed class Names(string partition)
{
    public const string LoginsStream = "ANTE_LOGINS";
    public const string LoginsSubject = "ante.logins";
    public const string HistoryHeader = "Ante-History";

    /// <summary>On each read of a stream. It has the latest version of the rules that the reader knows.</summary>
    public const string ReaderHeader = "Ante-Rules";

    /// <summary>Which token of a <see cref="Subject"/> is the kind.</summary>
    public const int KindToken = 2;

    private const int MaxLength = 32;

    private readonly string _partition =
        partition.Length is > 0 and <= MaxLength && partition.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? partition
            : throw new ArgumentException($"'{partition}' cannot name a partition: use 1 to {MaxLength} letters, digits, '-' or '_'");

    public string Stream(string what) => $"ANTE_{what}_{_partition}";

    public string Subject(string kind) => $"ante.{_partition}.{kind}";

    /// <summary>A name as one token of a subject, in which a dot would be a separator.</summary>
    public static string Token(Name name) => name.ToString().Replace('.', '~');
}
