using System.Net;

namespace Ante.Cli;

/// <summary>The ways into a running demo, and the login of the member that it leaves to its user.</summary>
internal sealed record DemoAccess(string ConsoleLink, string DataFolder, IPEndPoint Fix, Uri WebApi, string User, string Password)
{
    /// <summary>For a POSIX shell. The examples read this variable, and curl takes the login from it.</summary>
    public string LineToPaste => $"export ANTE_URL=http://{User}:{Password}@{WebApi.Authority}";
}
