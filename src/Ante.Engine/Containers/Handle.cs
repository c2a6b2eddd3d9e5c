namespace Ante.Engine.Containers;

/// <summary>The place of a <typeparamref name="T"/> in its pool. It never reaches an event or a snapshot.</summary>
internal readonly record struct Handle<T>(int Index)
{
    public bool IsNone => Index == 0;

    public bool Exists => Index != 0;
}
