namespace Ante.Journal;

/// <summary>
/// One flat folder of files. The journal touches a disk only through this, so that tests can hand it one that fails.
/// A file's contents last through a power cut after <see cref="IStorageFile.Sync"/>, and its name after <see cref="SyncNames"/>.
/// </summary>
public interface IStorage
{
    /// <summary>How a message names the file.</summary>
    string PathOf(string name);

    /// <summary>The names of the files, in any order.</summary>
    IEnumerable<string> List();

    /// <summary>Makes an empty file, in place of any of that name.</summary>
    IStorageFile Create(string name);

    /// <summary>Opens a file, or returns null if there is none.</summary>
    IStorageFile? Open(string name, FileAccess access = FileAccess.Read);

    /// <summary>Renames in one step, in place of any file of the new name. The file may be open.</summary>
    void Rename(string from, string to);

    /// <summary>Deletes the file if there is one.</summary>
    void Delete(string name);

    void SyncNames();
}
