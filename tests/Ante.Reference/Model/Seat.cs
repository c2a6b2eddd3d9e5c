namespace Ante.Reference.Model;

/// <summary>A market maker's standing in one class.</summary>
internal sealed class Seat(Member member)
{
    public Member Member => member;

    public AssignmentStatus Status { get; set; }

    public bool IsAtPost { get; set; }

    public Risk Risk { get; set; }

    /// <summary>The trades that count toward its Quote Risk Manager.</summary>
    public List<(Timestamp Time, long Qty)> Counted { get; } = [];

    public bool HasJustTraded { get; set; }

    /// <summary>When each of its accepted quotes came.</summary>
    public List<Timestamp> QuoteTimes { get; } = [];
}
