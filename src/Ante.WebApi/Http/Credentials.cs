using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary>The user and password of HTTP Basic authentication.</summary>
internal sealed class Credentials(string user, byte[] password)
{
    private const string Scheme = "Basic ";

    /// <summary>More than any login has, and few enough for the daemon's hello.</summary>
    private const int MaxBytes = 160;

    public string User => user;

    public static Credentials Of(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            throw new RefusalException(Status401Unauthorized, "give a login as HTTP Basic authentication: curl -u USER:PASSWORD");

        Span<byte> bytes = stackalloc byte[MaxBytes];
        var isRead = Convert.TryFromBase64Chars(header.AsSpan(Scheme.Length), bytes, out var length);
        var colon = bytes[..length].IndexOf((byte)':');
        return isRead && colon > 0 && !bytes[..length].ContainsAnyExceptInRange((byte)'!', (byte)'~')
            ? new Credentials(Encoding.ASCII.GetString(bytes[..colon]), bytes[(colon + 1)..length].ToArray())
            : throw new RefusalException(Status401Unauthorized, "the user or the password is wrong");
    }

    public bool HasPasswordOf(Credentials other) => other.HasPassword(password);

    public ClientOptions ApplyTo(ClientOptions partition) => partition with { User = user, Password = Encoding.ASCII.GetString(password) };

    private bool HasPassword(byte[] other) => CryptographicOperations.FixedTimeEquals(password, other);
}
