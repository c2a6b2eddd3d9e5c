using System.Net;
using System.Text;

namespace Ante.Wire;

/// <summary>
/// The SoupBinTCP login. Its fields are too short for a real secret, so it only agrees on the protocol and opens a session,
/// one for each connection. Who the client is, and where its events resume, follows in a <see cref="Hello"/>.
/// </summary>
public static class SoupLogin
{
    /// <summary>The protocol's name and version, which a client gives as its user name.</summary>
    public const string Protocol = "ANTE1";

    private const int UserSize = 6;
    private const int PasswordSize = 10;
    private const int SessionSize = 10;
    private const int SequenceSize = 20;
    private const int RequestSize = UserSize + PasswordSize + SessionSize + SequenceSize;
    private const byte NotAuthorized = (byte)'A';
    private const byte SessionNotAvailable = (byte)'S';

    public static void AppendRequest(SocketBuffer to) =>
        Append(to, SoupPacketType.LoginRequest, $"{Protocol,-UserSize}{"",PasswordSize}{"",SessionSize}{1,SequenceSize}");

    /// <summary>Appends the answer to a login request, and says whether it was accepted.</summary>
    public static bool Answer(ReadOnlySpan<byte> request, uint session, SocketBuffer to)
    {
        if (request.Length != RequestSize)
            throw new ProtocolViolationException($"a login request has {RequestSize} bytes, not {request.Length}");

        if (!Ascii.EqualsIgnoreCase(request[..UserSize].TrimEnd((byte)' '), Protocol))
            return Reject(to, NotAuthorized, $"the user name here is {Protocol}; the login's own name and password go in the hello");
        if (request.Slice(UserSize + PasswordSize, SessionSize).ContainsAnyExcept((byte)' '))
            return Reject(to, SessionNotAvailable, "a session ends with its connection; leave it blank, and resume in the hello");

        AppendAcceptance(to, session);
        return true;
    }

    public static void AppendAcceptance(SocketBuffer to, uint session) =>
        Append(to, SoupPacketType.LoginAccepted, $"{session,SessionSize}{1,SequenceSize}");

    private static bool Reject(SocketBuffer to, byte code, string advice)
    {
        Append(to, SoupPacketType.Debug, advice);
        SoupPacket.Append(to, SoupPacketType.LoginRejected, 1)[0] = code;
        return false;
    }

    private static void Append(SocketBuffer to, SoupPacketType type, string text) =>
        Encoding.ASCII.GetBytes(text, SoupPacket.Append(to, type, text.Length));
}
