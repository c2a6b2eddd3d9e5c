namespace Ante.Messages;

/// <summary>A field's name in text and JSON, where the name of its parameter cannot be that.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class KeyAttribute(string key) : Attribute
{
    public string Key => key;
}

/// <summary>A command takes exactly one of two fields.</summary>
[AttributeUsage(AttributeTargets.Struct)]
internal sealed class OneOfAttribute(string first, string second) : Attribute
{
    public string First => first;

    public string Second => second;
}

/// <summary>A list of entries follows a command's body.</summary>
[AttributeUsage(AttributeTargets.Struct)]
internal sealed class ListAttribute(string key, Type entry) : Attribute
{
    public string Key => key;

    public Type Entry => entry;
}

/// <summary>UTF-8 text follows an event's body.</summary>
[AttributeUsage(AttributeTargets.Struct)]
internal sealed class TextAttribute(string key) : Attribute
{
    public string Key => key;
}
