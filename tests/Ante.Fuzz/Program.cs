using Ante.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["instrument", .. var assemblies]:
        foreach (var assembly in assemblies)
            Fuzzer.Instrument(assembly, _ => true, Options.Value);
        return 0;

    case ["seeds", var name, var folder] when Targets.All.TryGetValue(name, out var target):
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in target.Seeds().Index())
            File.WriteAllBytes(Path.Combine(folder, $"seed-{index}"), seed);
        return 0;

    case ["run", var name] when Targets.All.TryGetValue(name, out var target):
        Fuzzer.Run((Stream input) =>
        {
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            target.Read(bytes.ToArray());
        });
        return 0;

    default:
        Console.Error.WriteLine($"Use tests/Ante.Fuzz/fuzz {string.Join('|', Targets.All.Keys)} [SECONDS]");
        return 2;
}
