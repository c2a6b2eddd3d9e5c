namespace Ante.Engine.Versions;

/// <summary>The first rules, where they differ from the latest. Journals depend on this behaviour, so it must never change.</summary>
internal sealed class Version1 : IRulesVersion
{
    public int Number => 1;

    public bool HoldsBackALateSpecialist => false;

    public bool AssistsPastTheCutOff => true;

    public bool RemembersBusts => false;

    public bool RemembersParkReasons => false;

    public long SeriesTrippedInACommand => long.MaxValue;

    /// <summary>Only trades one tick better count, and each of their contracts gives priority once.</summary>
    public (Quantity Earned, Quantity Unused) SplitPricePriority(
        in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side)
    {
        var (earned, unused) = (default(Quantity), default(Quantity));
        foreach (var earlier in outcry.EarlierFills)
        {
            if (earlier.IsFollowedBy(answer, optionClass, side))
                (earned, unused) = (earned + earlier.Traded, unused + earlier.Unused);
        }

        return (earned, unused);
    }

    public void UseSplitPricePriority(in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side, Quantity contracts)
    {
        foreach (ref var earlier in CollectionsMarshal.AsSpan(outcry.EarlierFills))
        {
            var used = earlier.IsFollowedBy(answer, optionClass, side) ? Quantity.Min(contracts, earlier.Unused) : 0;
            earlier.Unused -= used;
            contracts -= used;
        }
    }
}
