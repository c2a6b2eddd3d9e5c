using Ante.Wire;

namespace Ante.WebApi;

/// <summary>Gives each member, and all strangers together, a share of the log.</summary>
internal sealed class MemberLog(Action<string> log)
{
    private readonly LogShares<Name> _shares = new(TimeProvider.System);

    /// <summary><paramref name="member"/> is empty for a stranger.</summary>
    public void Write(Name member, string line)
    {
        if (_shares.TryTake(member, out var leftOut))
            log(leftOut == 0 ? $"web: {line}" : $"web: {line} ({leftOut} earlier lines were left out)");
    }
}
