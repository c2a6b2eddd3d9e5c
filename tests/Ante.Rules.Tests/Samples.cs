using System.Globalization;
using CsCheck;

namespace Ante.Rules.Tests;

/// <summary>Numbered random cases. <c>ANTE_DAYS</c> sets how many, and <c>ANTE_FIRST_DAY</c> where they start.</summary>
internal static class Samples
{
    public const int UsualDays = 120;

    /// <summary>Checks a case for each <paramref name="oneIn"/> days, and returns how many that was.</summary>
    public static int ForEach<T>(Gen<T> cases, int oneIn, Action<T> check)
    {
        // CsCheck seeds only a sample's first case, so each is a sample of its own: every run then sees the same ones.
        var (first, count) = (Setting("ANTE_FIRST_DAY", 1), Math.Max(1, Setting("ANTE_DAYS", UsualDays) / oneIn));
        foreach (var number in Enumerable.Range(first, count))
            cases.Sample(check, seed: new PCG(1, (ulong)number * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        return count;
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
}
