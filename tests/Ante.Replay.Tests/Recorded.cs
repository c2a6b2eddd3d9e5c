using System.Text;
using Ante.Journal;
using Ante.Messages.Scripts;
using Ante.Reference;

namespace Ante.Replay.Tests;

/// <summary>A data folder with small segments and many snapshots, and the events that were first given.</summary>
internal sealed class Recorded : IDisposable
{
    public const string Call = "XYZ270115C00050000";

    private readonly TempFolder _temp = new();

    private Recorded(Script script, int snapshotInterval)
    {
        Folder = new DataFolder(_temp.PathOf("data"));
        using var recorder = Recorder.Open(Folder, new RecorderOptions
        {
            Journal = new() { Durability = Durability.Os, FirstSegmentBytes = 1000, SegmentBytes = 8000, UsesBackgroundThread = false },
            SnapshotInterval = snapshotInterval,
            LargestCopyBytes = 1 << 18,
        });
        var player = new ScriptPlayer(script, (commands, events) => recorder.Append(commands, recorder.State.Apply(commands, events)));
        foreach (var step in script.Steps)
        {
            foreach (var record in new EventReader(player.Play(step)))
                Events.Add(new Given(record.ToString(), record.Seq, record.Time, record.ToObject()!));
            recorder.Commit();
            if (recorder.IsSnapshotDue)
                recorder.BeginSnapshot();
        }

        recorder.Close();
        LastSeq = script.Steps.Count;
    }

    public static string IncidentScript => Repository.PathOf("examples", "incident.ante");

    public DataFolder Folder { get; }

    public List<Given> Events { get; } = [];

    public List<string> Warnings { get; } = [];

    public long LastSeq { get; }

    public ReplayJob Job => new(Folder) { Warnings = Warnings.Add };

    /// <summary>The incident of the manual, and then some more lines.</summary>
    public static Recorded Incident(string more = "") => new(Script.Parse(File.ReadAllText(IncidentScript) + more), snapshotInterval: 30);

    /// <summary>Lines that may include the files of tests/scenarios.</summary>
    public static Recorded Scenario(string text) =>
        new(Script.Parse(text, Repository.PathOf("tests", "scenarios", "test.ante")), snapshotInterval: 30);

    /// <summary>A mixed day has every matching and both versions of the rules.</summary>
    public static Recorded Day(int seed, bool isMixed = true) =>
        new(Script.Parse(RandomDay.ToScript(isMixed ? RandomDay.Mixed(seed) : RandomDay.Generate(seed))), snapshotInterval: 600);

    public static string TextOf(Report report)
    {
        using var text = new StringWriter { NewLine = "\n" };
        report.WriteText(text);
        return text.ToString();
    }

    public string[] List(Selection selection, ReplayFormat format = ReplayFormat.Text, DataFolder? folder = null)
    {
        using var output = new MemoryStream();
        new EventListing(folder is null ? Job : new ReplayJob(folder), selection) { Format = format }.WriteTo(output);
        return Encoding.UTF8.GetString(output.ToArray()).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    public string[] Where(Func<Given, bool> holds) => [.. Events.Where(holds).Select(given => given.Line)];

    public string Export(Selection selection)
    {
        using var script = new StringWriter();
        IncidentExport.Write(Job, selection, script);
        return script.ToString();
    }

    /// <summary>Commits more inputs, as a daemon would, even if the engine throws on the last.</summary>
    public void Append(ReadOnlySpan<byte> commands)
    {
        using var recorder = Recorder.Open(Folder, new RecorderOptions());
        recorder.Append(commands);
        recorder.Commit();
    }

    /// <summary>Flips a bit in the middle of a file.</summary>
    public static void Damage(string path)
    {
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, bytes);
    }

    public void Dispose() => _temp.Dispose();
}

internal sealed record Given(string Line, long Seq, Timestamp Time, IEvent Fields);
