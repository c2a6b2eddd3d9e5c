namespace Ante.Chains;

/// <summary>The roots under which an index's weekly options trade.</summary>
internal static class WeeklyRoots
{
    private static readonly (string Root, string Index)[] Known =
        [("SPXW", "SPX"), ("SPXQ", "SPX"), ("SPXPM", "SPX"), ("NDXP", "NDX"), ("RUTW", "RUT"), ("VIXW", "VIX")];

    /// <summary>The root of an underlying's weeklies, which for a share is its usual one.</summary>
    public static string Of(string underlying) => Array.Find(Known, known => known.Index == underlying).Root ?? underlying;

    public static string? IndexOf(string root) => Array.Find(Known, known => known.Root == root).Index;
}
