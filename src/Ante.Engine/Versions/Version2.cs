namespace Ante.Engine.Versions;

/// <summary>The rules as docs/rules.md gives them.</summary>
internal sealed class Version2 : IRulesVersion
{
    public int Number => 2;

    public bool HoldsBackALateSpecialist => true;

    public bool AssistsPastTheCutOff => false;

    public bool RemembersBusts => true;

    public bool RemembersParkReasons => true;

    public long SeriesTrippedInACommand => Limits.SeriesTrippedInACommand;

    /// <summary>One tick worse than its latest trade, a member has priority for all that it has traded at better prices.</summary>
    public (Quantity Earned, Quantity Unused) SplitPricePriority(
        in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side)
    {
        var (earned, followsTheLatest) = (default(Quantity), false);
        foreach (var earlier in outcry.EarlierFills)
        {
            if (earlier.Member != answer.Member)
                continue;
            followsTheLatest = earlier.IsFollowedBy(answer, optionClass, side);
            earned += Rank.Of(side, earlier.Price) > Rank.Of(side, answer.Price) ? earlier.Traded : 0;
        }

        return followsTheLatest ? (earned, earned - Quantity.Min(earned, answer.Given)) : default;
    }

    public void UseSplitPricePriority(in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side, Quantity contracts)
    {
        // The same contracts give priority again at the next price.
    }
}
