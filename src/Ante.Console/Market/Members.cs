namespace Ante.WebConsole.Market;

/// <summary>A market maker's standing in one class.</summary>
internal sealed record Post(Name Class, AssignmentStatus Status, bool AtPost);

internal sealed record Member(Name Id, Role Role, bool IsKilled, Post[] Posts)
{
    public bool Makes(Name optionClass) => Posts.Any(post => post.Class == optionClass && post.Status == AssignmentStatus.Granted);
}

/// <summary>The members that a login may see: itself, or for staff everyone.</summary>
internal sealed class Members
{
    private readonly OrderedDictionary<Name, Member> _members = [];

    public IEnumerable<Member> All => _members.Values;

    public Member? Find(Name id) => _members.GetValueOrDefault(id);

    public void Apply(EventRecord record)
    {
        if (record.Is(out MemberAdded added))
            _members[added.Member] = new Member(added.Member, added.Role, false, []);
        else if (record.Is(out KillSwitch kill))
            Change(kill.Member, member => member with { IsKilled = kill.State == Switch.On });
        else if (record.Is(out Assignment assignment))
            Place(assignment.Member, new Post(assignment.Class, assignment.Status, assignment.Status == AssignmentStatus.Granted));
        else if (record.Is(out Presence presence) && Find(presence.Member)?.Makes(presence.Class) == true)
            Place(presence.Member, new Post(presence.Class, AssignmentStatus.Granted, presence.AtPost));
    }

    private void Place(Name id, Post post) =>
        Change(id, member => member with { Posts = [.. member.Posts.Where(other => other.Class != post.Class), post] });

    private void Change(Name id, Func<Member, Member> change)
    {
        if (Find(id) is { } member)
            _members[id] = change(member);
    }
}
