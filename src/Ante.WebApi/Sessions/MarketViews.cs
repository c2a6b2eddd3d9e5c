namespace Ante.WebApi;

/// <summary>The view of each partition's market that a request or a subscription starts from.</summary>
internal static class MarketViews
{
    /// <summary>Depth is read a moment after the rest. Its rows state whole sizes, so the events of that moment do no harm.</summary>
    public static async Task<Picture[]> ReadAsync(WebSession session, List<Subject> subjects, bool withDepth, CancellationToken aborted)
    {
        var markets = await session.ViewAsync(View.Market, aborted);
        CheckListed(subjects, markets);
        foreach (var (client, market) in session.Venue.Partitions.Zip(withDepth ? markets : []))
        {
            foreach (var name in ClassesWithDepth([.. subjects], market))
            {
                var depth = await session.WithinTimeAsync(deadline => client.ViewAsync(View.DepthOfClass(name), deadline), aborted);
                market.RawRows.AddRange(depth.RawRows);
            }
        }

        return markets;
    }

    /// <summary>Refuses a class or series that no partition lists, since it is most likely a typing mistake.</summary>
    private static void CheckListed(List<Subject> subjects, Picture[] markets)
    {
        var unlisted = subjects.Where(subject => subject != default).ToHashSet();
        foreach (var bytes in markets.SelectMany(market => market.RawRows).TakeWhile(_ => unlisted.Count > 0))
        {
            var row = new EventRecord(bytes);
            if (row.Kind is EventKind.ClassSettings or EventKind.Listed)
                unlisted.Remove(row.Kind == EventKind.Listed ? new Subject(default, row.Series) : new Subject(row.Class, default));
        }

        if (subjects.Find(unlisted.Contains) is var first && first != default)
        {
            var what = first.Series.IsEmpty ? $"class {first.Class}" : $"series {first.Series}";
            throw new RefusalException(Status404NotFound, $"{what} is not listed");
        }
    }

    private static List<Name> ClassesWithDepth(HashSet<Subject> subjects, Picture market)
    {
        var (publishing, wanted) = (new List<Name>(), subjects.Select(subject => subject.Class).ToHashSet());
        foreach (var bytes in market.RawRows)
        {
            var row = new EventRecord(bytes);
            if (row.Is(out ClassSettings settings) && settings.Depth > 0)
                publishing.Add(settings.Class);
            else if (row.Is(out Listed listed) && subjects.Contains(new Subject(default, listed.Series)))
                wanted.Add(listed.Class);
        }

        return subjects.Contains(default) ? publishing : publishing.FindAll(wanted.Contains);
    }
}
