namespace Ante.Reference.Model;

/// <summary>A member's answer to a crowd order. The interest holds its price and what is left of its size.</summary>
internal sealed record Answer(Interest Interest, Timestamp Time, bool IsExempt, bool IsCross);

/// <summary>What a member traded of a crowd order, which may earn it priority at the next price.</summary>
internal sealed record CrowdFill(Member Member, decimal Price, long Qty, Timestamp Time)
{
    public long Used { get; set; }
}

internal sealed class CrowdState(long size, Leg[] legs)
{
    public long Size => size;

    /// <summary>Empty unless the order is complex.</summary>
    public Leg[] Legs => legs;

    public List<Answer> Answers { get; } = [];

    public List<CrowdFill> Fills { get; } = [];
}
