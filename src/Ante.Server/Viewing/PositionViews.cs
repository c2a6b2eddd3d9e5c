using Ante.Server.Sequencing;

namespace Ante.Server.Viewing;

/// <summary>
/// Builds views of positions on the sequencer's thread. The journal's stage counts them, so they may be a few batches behind. The sequencer
/// then counts those batches itself, out of the time that views may take.
/// </summary>
internal sealed class PositionViews(RecordedExchange state, CommitRing ring)
{
    /// <summary>Returns null if the view was built, or else why it is refused.</summary>
    public string? Build(ViewKind kind, string subject, Viewer viewer, Batch batch, EventBuffer rows)
    {
        var member = viewer.IsStaff ? default : viewer.Member;
        if (subject.Length > 0 && !Name.TryParse(subject, out member))
            return "that is not a member";
        if (member != viewer.Member && !viewer.IsStaff)
            return $"{viewer.Member} sees only its own positions";
        if (!member.IsEmpty && state.Exchange.Views.RoleOf(member) is null)
            return $"{member} is not a member";

        for (var at = ring.Committed + 1; at <= ring.Sequenced; at++)
            state.CountPositions(ring[at].Events.Bytes);
        state.CountPositions(batch.Events.Bytes);
        state.AddPositionsView(member, withHistory: kind == ViewKind.PositionsWithHistory, rows);
        return null;
    }
}
