using Ante.Recording;

namespace Ante.Surveillance;

/// <summary>What an official should look into.</summary>
internal enum Finding
{
    NotQuoting,
    OutsideAssignments,
    TooManySmallOrders,
    LateDisplay,
    ReliesOnAssist,
    LateApproval,
    NoApproval,
    GuaranteeBroken,
    Capped,
    Unallocated,
    ShortFill,
    WorsePrice,
}

/// <summary>A row about one trading day.</summary>
internal interface IDaily
{
    DateOnly Date { get; }
}

/// <summary>A row about a calendar quarter.</summary>
internal interface IQuarterly
{
    Quarter Quarter { get; }
}

/// <summary>Works out one report's rows from the events.</summary>
internal abstract class ReportBuilder(ReportContext context)
{
    protected ReportContext Context => context;

    /// <summary>Chooses where in the journal the report begins.</summary>
    public virtual Playback Open(ReplayJob job) => job.FromStart();

    /// <summary>Called for each event, after it has been applied to the context.</summary>
    public virtual void Observe(EventRecord record)
    {
    }

    /// <summary>Called after an input's last event.</summary>
    public virtual void EndInput()
    {
    }

    /// <summary>Called while the context still has the date of the day that ends.</summary>
    public virtual void EndDay()
    {
    }

    public virtual void EndQuarter()
    {
    }

    /// <summary>Called last, after the final day and quarter have been ended.</summary>
    public virtual void EndJournal()
    {
    }
}

internal abstract class ReportBuilder<TRow>(ReportContext context) : ReportBuilder(context)
{
    /// <summary>Rows that are ready. Whoever reads them clears them.</summary>
    public List<TRow> Rows { get; } = [];

    protected void Add(TRow row) => Rows.Add(row);
}
