using Ante.Engine;
using Ante.Server.Sequencing;

namespace Ante.Server.Calendar;

/// <summary>
/// Keeps a venue to its calendar, by adding ordinary commands to the sequencer's batches. Sessions always go by the wall clock. The venue's
/// dates may differ from theirs by whole days, the shift, which the journal holds as the clock's offset.
/// </summary>
internal sealed class DayScheduler
{
    private const string Force = TradingCalendar.Force;

    /// <summary>A venue whose dates are further than this behind the wall clock's, such as one with an old chain, keeps its own.</summary>
    private const int NearDays = 14;

    private static readonly Duration Second = Duration.FromSeconds(1);

    private readonly TradingCalendar _calendar;
    private readonly Exchange _exchange;
    private readonly BatchBuilder _builder;
    private readonly DaemonClock _clock;
    private readonly TimeStatus _status;
    private readonly ClassScheduler _classes;
    private readonly CommandBuffer _start = new();
    private TradingSession _latest, _next;
    private TradingSession? _today;
    private Timestamp _lastWall = Times.Never, _nextDayAt;
    private bool _isActing, _hasFilledBatch;

    /// <summary>The members get no turn while this holds, so that none meets a phase or a day that should be over.</summary>
    private bool _isCatchingUp = true;

    public DayScheduler(TradingCalendar calendar, Exchange exchange, BatchBuilder builder, TimeStatus status)
    {
        (_calendar, _exchange, _builder, _clock, _status) = (calendar, exchange, builder, builder.Clock, status);
        _classes = new ClassScheduler(calendar, exchange, builder, status);
        _latest = _next = calendar.LatestSession(_clock.Wall);
    }

    public bool IsInSession => _today is not null && _clock.Wall >= _today.Open && _clock.Wall < _today.Close;

    /// <summary>When it next has work, on the wall clock.</summary>
    public Timestamp DueAt =>
        _isCatchingUp || HasWallSteppedBack ? _clock.Wall : Times.Min(Times.Min(_nextDayAt, _next.Start), _classes.DueAt);

    private bool HasWallSteppedBack => _clock.Wall + Second < _lastWall;

    private Date Today => _exchange.Today.Date;

    private int Shift => _clock.Offset.NearestDays();

    /// <summary>Must come before a batch gets its time, since it may set the clock.</summary>
    public void BeforeBatch()
    {
        _isCatchingUp |= _clock.Wall >= _nextDayAt || _clock.Wall > Times.Min(_classes.DueAt, _clock.Wall) + Second;
        if (HasWallSteppedBack || _clock.Wall >= _next.Start)
            Plan();
        (_lastWall, _status.IsInSession) = (_clock.Wall, IsInSession);
    }

    /// <summary>Does what is due, a class at a time, until the batch is full. The next batch is then left to the members.</summary>
    public void Step()
    {
        var hasTurn = _isCatchingUp || !_hasFilledBatch;
        (_isActing, _hasFilledBatch) = (true, false);
        while (hasTurn && !_builder.Batch.IsFull && TryAct())
            _hasFilledBatch = _builder.Batch.IsFull;
        _isActing = false;
        _isCatchingUp &= _classes.DueAt <= _clock.Wall || _clock.Wall >= _nextDayAt;
    }

    /// <summary>
    /// Starts the day of the latest session, even if that is over, so that the venue is as it would be had it never stopped.
    /// </summary>
    public void StartDay()
    {
        var day = new StartDay(DateFor(_latest), _latest.UtcOffset);
        _nextDayAt = _next.Start;
        _start.Clear();
        _start.Add(day);
        _builder.StartDay(_start.Memory.Span, new ClockSetting(Times.Days(day.Date.Days - _latest.Date.Days), TrustsWall: false));
    }

    /// <summary>Applies someone's <c>start-day</c>. One that is out of turn gets the present date, which the engine rejects.</summary>
    public Run Admit(Span<byte> command)
    {
        var asked = new CommandRecord(command);
        var (date, reference) = (asked.As<StartDay>().Date, asked.Ref);
        if (_exchange.Views.RoleOf(asked.By) != Role.Operator || date.Days <= Today.Days || !date.IsInRange)
            return _builder.StartDay(command, default);

        var isNearWall = Math.Abs(date.Days - _calendar.DateAt(_clock.ShownWall).Days) <= NearDays;
        var wall = isNearWall ? _clock.ShownWall : _clock.Wall;
        var session = _calendar.LatestSession(wall);
        if (Today == default)
        {
            // The venue's script was written on another day, which only matters if that was long ago.
            date = isNearWall && reference != Force ? session.Date : date;
        }
        else if (reference != Force && !IsInTurn(date))
        {
            var cause = $"{date} is out of turn, as the calendar starts {DateFor(_next)} by itself: to start it anyway, add ref={Force}";
            _status.Log.Warning("A start-day by {Member} was refused: {Cause}", asked.By, cause);
            return Apply(asked, _exchange.Today, reference.Length == 0 ? cause : reference, default);
        }
        else if (wall >= session.Close && date != session.Date)
        {
            session = _calendar.SessionAfter(session.Date);
        }

        var setting = new ClockSetting(Times.Days(date.Days - session.Date.Days), isNearWall);
        return Apply(asked, new StartDay(date, session.UtcOffset), reference, setting);
    }

    public void OnDayStarted()
    {
        Plan();
        _status.Log.Information("Started the trading day {Date}", Today);
    }

    public void OnApplied(CommandRecord command)
    {
        if (_isActing)
            return;

        _isActing = true;
        _classes.OnApplied(command);
        _isActing = false;
    }

    /// <summary>A day has its closing rotations before the next starts, unless it is too late for them.</summary>
    private bool TryAct()
    {
        if (_clock.Wall < _nextDayAt)
            return _classes.Step();
        if (_classes.IsTooLateToRotate || !_classes.Step())
            StartDay();
        return true;
    }

    private Run Apply(CommandRecord asked, StartDay day, string reference, ClockSetting setting)
    {
        _start.Clear();
        _start.AddWithRef(day, reference, asked.Header.By);
        ref var header = ref CommandHeader.Of(_start.Memory.Span);
        (header.Origin, header.Number) = (asked.Header.Origin, asked.Header.Number);
        return _builder.StartDay(_start.Memory.Span, setting) with { Length = asked.Bytes.Length };
    }

    /// <summary>
    /// The next session's day may be started once this one has closed. A calendar that never closes takes it at any time.
    /// </summary>
    private bool IsInTurn(Date date) => _calendar.IsRoundTheClock
        ? date.Days == Today.Days + 1
        : date == DateFor(_next) && Today.Days - Shift < _next.Date.Days && _clock.Wall >= _latest.Close && _classes.IsAllClosed;

    /// <summary>
    /// A session's own date if it can be. The engine takes only a later day, and not one whose time it has already passed.
    /// </summary>
    private Date DateFor(TradingSession session)
    {
        var begins = Times.Max(_clock.Wall, session.Open) + DaemonClock.FirstHour;
        var shift = Math.Max(Shift < -NearDays ? Shift : 0, -(begins - _exchange.Now).WholeDays());
        return new Date(Math.Max(Today.Days + 1, session.Date.Days + shift));
    }

    /// <summary>Works out which session the engine's day belongs to, and when the next day is due.</summary>
    private void Plan()
    {
        (_lastWall, _latest) = (_clock.Wall, _calendar.LatestSession(_clock.Wall));
        _next = _calendar.SessionAfter(_latest.Date);
        if (Today == default)
            return;

        var date = SessionDate();
        var shift = Today.Days - date.Days;
        (_today, _nextDayAt, _clock.Offset) = (_calendar.SessionOn(date), _calendar.SessionAfter(date).Start, Times.Days(shift));

        // Dates that are ahead come back by the days without a session, in which the clock must then stand.
        _clock.Limit = (shift > 0 && _today is not null ? _today.End : _nextDayAt) + _clock.Offset + new Duration(-1);
        _classes.Begin(_today);
        _status.IsInSession = IsInSession;
        _status.NextDay = _calendar.IsRoundTheClock ? new Date(Today.Days + 1) : DateFor(_next);
        var way = shift < 0 ? "behind" : "ahead of";
        var isExpected = shift == 0 || _calendar.IsRoundTheClock;
        _status.Set(TimeWarning.DatesShifted, isExpected ? null : $"the venue's dates are {Math.Abs(shift)} days {way} the calendar's");
    }

    private Date SessionDate()
    {
        // The shift was made for a wall clock that was far behind, and has now been put right.
        if (Shift > NearDays && _calendar.DateAt(_clock.Wall).Days >= Today.Days)
            return Today;

        var (date, midnight) = (new Date(Today.Days - Shift), _exchange.Today.Midnight());
        if (midnight <= _clock.Wall + Times.Days(Shift) + DaemonClock.FirstHour)
            return date;

        // The day lies in the future: it was started early, or by a wall clock that was wrong. Only the next session is waited for.
        var isYetToOpen = _exchange.Now <= Times.Max(midnight + _calendar.Open + new Duration(-1), midnight + DaemonClock.FirstHour);
        return isYetToOpen && _clock.Wall >= _latest.Close ? new Date(Math.Min(date.Days, _next.Date.Days)) : _latest.Date;
    }
}
