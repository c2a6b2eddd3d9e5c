using Xunit;

namespace Ante.Testing;

/// <summary>A fact that is skipped unless each outside program is on the PATH, or each absolute path exists.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute : FactAttribute
{
    public NeedsAttribute(params string[] programs)
    {
        Programs = programs;
        if (programs.FirstOrDefault(program => Find(program) is null) is { } missing)
            Skip = $"{missing} is not installed";
    }

    public IReadOnlyList<string> Programs { get; }

    public static string? Find(string program) =>
        $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin".Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(Path.Exists);
}
