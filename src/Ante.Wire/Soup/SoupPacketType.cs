namespace Ante.Wire;

/// <summary>The packets of SoupBinTCP 3.0.</summary>
public enum SoupPacketType : byte
{
    Debug = (byte)'+',

    LoginAccepted = (byte)'A',
    LoginRejected = (byte)'J',
    SequencedData = (byte)'S',
    ServerHeartbeat = (byte)'H',
    EndOfSession = (byte)'Z',

    LoginRequest = (byte)'L',
    UnsequencedData = (byte)'U',
    ClientHeartbeat = (byte)'R',
    LogoutRequest = (byte)'O',
}
