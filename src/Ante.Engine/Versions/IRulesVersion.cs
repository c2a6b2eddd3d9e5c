namespace Ante.Engine.Versions;

/// <summary>All that differs between versions of the rules. A journal replays under the version that was in force as it ran.</summary>
internal interface IRulesVersion
{
    int Number { get; }

    /// <summary>Whether a specialist who came to a price after an order was parked for its size gets only what the others leave.</summary>
    bool HoldsBackALateSpecialist { get; }

    /// <summary>Whether quote assist releases an order that its member can no longer cancel.</summary>
    bool AssistsPastTheCutOff { get; }

    /// <summary>Whether a busted trade is remembered, so that it cannot be busted or adjusted again.</summary>
    bool RemembersBusts { get; }

    /// <summary>Whether views say why an order was parked. No event depends on it, but snapshots of format 1 cannot hold it.</summary>
    bool RemembersParkReasons { get; }

    /// <summary>A Quote Risk Manager trips no more in a command once its trips there have gone through this many series.</summary>
    long SeriesTrippedInACommand { get; }

    /// <summary>The contracts that count toward an answer's split-price priority, and how many of them it has yet to use.</summary>
    (Quantity Earned, Quantity Unused) SplitPricePriority(in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side);

    void UseSplitPricePriority(in OutcryState outcry, in Answer answer, OptionClass optionClass, Side side, Quantity contracts);
}
