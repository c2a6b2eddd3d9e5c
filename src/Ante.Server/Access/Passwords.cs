using System.Security.Cryptography;
using System.Text;

namespace Ante.Server.Access;

/// <summary>Passwords are generated, never chosen. With 160 random bits there is nothing for a salt or a slow hash to add.</summary>
internal static class Passwords
{
    private const string Alphabet = "abcdefghjkmnpqrstvwxyz0123456789";

    public static string Generate() => RandomNumberGenerator.GetString(Alphabet, 32);

    public static string Hash(string password) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(password)));

    public static bool Matches(string password, string hash) =>
        CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash(password)), Encoding.ASCII.GetBytes(hash));
}
