using System.Text.Json;
using Ante.Recording;
using Ante.Wire;

namespace Ante.Simulation;

/// <summary>What a demo leaves in its folder, so that the next run there has the same login and ports. It also marks the folder.</summary>
/// <param name="Chain">The classes of the chain that it was first given.</param>
/// <param name="User">The login that it printed.</param>
/// <param name="Password">Its password, which the login file does not keep.</param>
/// <param name="Ports">The ports that it had, by name.</param>
public sealed record DemoRecord(
    IReadOnlyList<string> Chain, string? User = null, string? Password = null, IReadOnlyDictionary<string, int>? Ports = null)
{
    private const string FileName = "demo.json";

    private static readonly JsonSerializerOptions Style =
        new(JsonSerializerOptions.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    /// <summary>Null for a folder with no venue in it.</summary>
    /// <exception cref="ArgumentException">The venue is not a demo's, or its record cannot be read.</exception>
    internal static DemoRecord? In(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (new DataFolder(folder).FirstSegment() is null)
            return null;
        if (!File.Exists(path))
        {
            throw new ArgumentException(
                $"{folder} holds a venue that ante demo did not make, and the demo would invent trades in it: name another folder, "
                + "or run ante serve and ante crowd on this one");
        }

        try
        {
            return JsonSerializer.Deserialize<DemoRecord>(File.ReadAllBytes(path), Style) ?? throw new JsonException("it is null");
        }
        catch (JsonException cause)
        {
            throw new ArgumentException($"{path} cannot be read ({cause.Message}): to get a new login, write {{\"chain\":[]}} in it");
        }
    }

    internal void SaveIn(string folder)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        PrivateFile.Replace(Path.Combine(folder, FileName), JsonSerializer.SerializeToUtf8Bytes(this, Style));
    }
}
