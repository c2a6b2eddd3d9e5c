namespace Ante.Server.Access;

/// <summary>The journal knows a stream of inputs by one number: the login's id, then the stream's.</summary>
internal static class Origin
{
    public static uint Of(Login login, int stream) => ((uint)login.Id << 16) | (ushort)stream;

    public static ushort LoginOf(uint origin) => (ushort)(origin >> 16);

    public static ushort StreamOf(uint origin) => (ushort)origin;
}
