namespace Ante.WebApi;

/// <summary>What the options ask for, cut down to what fits under the limit of open files.</summary>
/// <param name="Places">For sessions and streams, and as many again for members' TCP connections.</param>
/// <param name="Anonymous">TCP connections that belong to no one.</param>
internal readonly record struct Capacity(int Places, int Anonymous)
{
    /// <summary>Places beyond the limit that only operators and officials may have.</summary>
    public const int StaffReserve = 8;

    private const int Fewest = 8;

    /// <summary>A session's logins to each partition: one for views and commands, one for commands with keys, and one for fills.</summary>
    private const int LoginsOfSession = 3;

    public static Capacity Of(WebApiOptions options, int freeFiles)
    {
        // A client's socket, and the logins that check its password.
        var filesOfConnection = 1 + options.Partitions.Count;
        var filesOfPlace = filesOfConnection + (LoginsOfSession * options.Partitions.Count);
        var places = Math.Min(options.MaxConnections, Math.Max(Fewest, (freeFiles / 4 * 3 / filesOfPlace) - StaffReserve));
        var filesLeft = freeFiles - ((places + StaffReserve) * filesOfPlace);
        return new Capacity(places, Math.Clamp(filesLeft / filesOfConnection, Fewest, Math.Max(options.MaxConnections, 512)));
    }
}
