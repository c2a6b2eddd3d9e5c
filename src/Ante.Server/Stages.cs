using Ante.Server.Feed;
using Ante.Server.Journaling;
using Ante.Server.Publishing;
using Ante.Server.Receiving;
using Ante.Server.Sequencing;

namespace Ante.Server;

/// <summary>
/// The stages of one term and the rings between them: receivers, input ring, sequencer, commit ring, journal, publishers.
/// </summary>
internal sealed class Stages : IDisposable
{
    private readonly List<Poller> _pollers = [];

    public Stages(ITerm term, DaemonContext context)
    {
        var (threads, spins) = (context.Options.Threads, context.Options.Spin);
        InputRing = new InputRing(threads.NewWaitStrategy(spins));
        CommitRing = new CommitRing(threads.NewWaitStrategy(spins));
        Sequencer = new Sequencer(InputRing, CommitRing, term.Recorder, context);
        Journal = new JournalStage(CommitRing, term);
        Feed = context.FeedSocket is { } socket ? new MarketFeed(socket, context.Options, context.Metrics) : null;
        Receivers = [.. Enumerable.Range(0, threads.Receivers).Select(_ => new Receiver(InputRing, NextPoller(), context))];
        Publishers = [.. context.Histories.Select((history, index) => new Publisher(CommitRing, history, NextPoller(), context)
        {
            Feed = index == 0 ? Feed : null,
            Metrics = index == 0 ? context.Metrics : null,
            Receivers = Receivers,
        })];

        Poller NextPoller()
        {
            if (_pollers.Count == 0 || threads.ModeFor(spins) == ThreadMode.Dedicated)
                _pollers.Add(Poller.Create());
            return _pollers[^1];
        }
    }

    public Receiver[] Receivers { get; }

    public InputRing InputRing { get; }

    public Sequencer Sequencer { get; }

    public CommitRing CommitRing { get; }

    public JournalStage Journal { get; }

    public Publisher[] Publishers { get; }

    public MarketFeed? Feed { get; }

    /// <summary>Steps every stage once on the calling thread, which must be the only one that runs them. No socket is read.</summary>
    public bool StepAll(bool takesInputs)
    {
        var hadWork = false;
        foreach (var stage in takesInputs ? [.. Receivers, Sequencer, Journal, .. Publishers] : (IStage[])[Journal, .. Publishers])
            hadWork |= stage.Step();
        return hadWork;
    }

    public void Dispose() => _pollers.ForEach(poller => poller.Dispose());
}
