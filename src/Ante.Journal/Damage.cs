namespace Ante.Journal;

/// <summary>Words every finding of damage alike: the file, the offset, the cause.</summary>
public static class Damage
{
    public static InvalidDataException At(string path, long offset, string cause) => new($"{path} is damaged at offset {offset}: {cause}");

    public static InvalidDataException Missing(string path, string evidence) => new($"{path} is missing: {evidence}");
}
