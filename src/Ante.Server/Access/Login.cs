namespace Ante.Server.Access;

/// <summary>A user name and password under which a member connects. A member may have several.</summary>
public sealed record Login
{
    /// <summary>Never reused, because the journal identifies the login's inputs by it.</summary>
    public ushort Id { get; init; }

    public required string User { get; init; }

    public required string Member { get; init; }

    /// <summary>Whether losing a connection cancels the orders that it sent, as well as its quotes.</summary>
    public bool CancelOnDisconnect { get; init; }

    /// <summary>Messages a second over all its connections, or null for the daemon's setting.</summary>
    public int? Rate { get; init; }

    public bool IsRevoked { get; init; }

    /// <summary>The SHA-256 of the password, in hexadecimal.</summary>
    public string PasswordHash { get; init; } = "";

    public bool Accepts(string password) => !IsRevoked && Passwords.Matches(password, PasswordHash);
}
