using Ante.Messages.Scripts;

namespace Ante.Quoting.Settings;

/// <summary>
/// A settings file that is read again and again. Comparing its text, rather than watching it, works with every editor and every mount.
/// </summary>
internal sealed class SettingsFile
{
    private const int MostBytes = 16 << 20;

    private readonly string _path;
    private string _seen;
    private string _judged;

    /// <exception cref="FormatException">A line cannot be read.</exception>
    public SettingsFile(string path)
    {
        if (path == ScriptFile.StandardInput || !File.Exists(path))
            throw new FileNotFoundException(Directory.Exists(path) ? $"{path} is a folder, not a settings file" : $"{path}: no such file");

        _path = path;
        _seen = _judged = ReadText();
        Current = SettingsReader.Parse(_seen, path);
    }

    public QuoteSettings Current { get; private set; }

    /// <summary>
    /// Takes a changed file once two calls have found it the same, as one that is half saved may well parse. Says once what came of it.
    /// </summary>
    public bool Reload(Action<string> say)
    {
        string text;
        string? fault = null;
        try
        {
            text = ReadText();
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            text = fault = unreadable.Message;
        }

        var isSettled = text == _seen;
        _seen = text;
        if (!isSettled || text == _judged)
            return false;

        _judged = text;
        fault ??= Take(text);
        say(fault is null ? $"reloaded {_path}" : $"{fault} (the earlier settings stand)");
        return fault is null;
    }

    private string? Take(string text)
    {
        try
        {
            Current = SettingsReader.Parse(text, _path);
            return null;
        }
        catch (FormatException fault)
        {
            return fault.Message;
        }
    }

    private string ReadText() => new FileInfo(_path) is { Exists: true, Length: > MostBytes }
        ? throw new IOException($"{_path} is larger than {MostBytes >> 20} MiB, too large for settings")
        : ScriptFile.Read(_path);
}
