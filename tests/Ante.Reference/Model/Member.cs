namespace Ante.Reference.Model;

internal sealed class Member(Name name, Role role)
{
    public Name Name => name;

    public Role Role => role;

    public bool IsMaker => role is Role.Specialist or Role.Trader;

    public bool IsKilled { get; set; }

    public Protect Protections { get; set; }

    public List<Interest> Orders { get; } = [];
}
