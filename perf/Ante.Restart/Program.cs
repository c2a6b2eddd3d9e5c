using Ante.Restart;

switch (args)
{
    case ["rate"]:
        ReplayRate.Measure();
        return 0;

    case ["day", var folder, var text] when int.TryParse(text, out var millions) && millions > 0:
        LongDay.Record(folder, millions * 1_000_000L);
        return 0;

    case ["restart", var folder]:
        LongDay.Restart(folder);
        return 0;

    default:
        Console.Error.WriteLine("""
            rate              replay from disk against the engine alone, on the same inputs
            day DIR MILLIONS  record so many inputs of options flow, and stop as a crash would, just as a snapshot falls due
            restart DIR       time the recovery of that folder
            """);
        return 2;
}
