using Prometheus;

namespace Ante.Server.Operations;

/// <summary>Copies <see cref="DaemonMetrics"/> to Prometheus metrics at each scrape.</summary>
internal static class PrometheusExporter
{
    public static void Register(DaemonMetrics metrics, Func<Pipeline?> pipeline, ICluster? cluster, Func<int?> rulesVersion)
    {
        var factory = Metrics.WithCustomRegistry(metrics.Registry);
        void Count(string name, string help, Func<double> read)
        {
            var counter = factory.CreateCounter(name, help);
            metrics.Registry.AddBeforeCollectCallback(() => counter.IncTo(read()));
        }

        void Gauge(string name, string help, Func<double> read)
        {
            var gauge = factory.CreateGauge(name, help);
            metrics.Registry.AddBeforeCollectCallback(() => gauge.Set(read()));
        }

        var stageSeconds = factory.CreateCounter("ante_stage_seconds_total", "Time that a stage's threads have spent on work.", "stage");
        metrics.Registry.AddBeforeCollectCallback(() =>
        {
            stageSeconds.WithLabels("receiver").IncTo(metrics.ReceiverTime.Seconds);
            stageSeconds.WithLabels("sequencer").IncTo(metrics.SequencerTime.Seconds);
            stageSeconds.WithLabels("journal").IncTo(metrics.JournalTime.Seconds);
            stageSeconds.WithLabels("publisher").IncTo(metrics.PublisherTime.Seconds);
        });
        Count("ante_inputs_total", "Inputs that are durable, since the journal began.", () => metrics.Seq);
        Count("ante_events_total", "Events released, since the journal began.", () => metrics.Events);
        Gauge("ante_primary", "1 while this daemon trades, 0 while it is a standby.", () => pipeline() is null ? 0 : 1);
        Gauge("ante_rules_version", "The version of the rules in force; 0 on a standby with no input yet.", () => rulesVersion() ?? 0);
        Gauge("ante_input_ring_depth", "Reads that wait for the sequencer, of at most 16.", () => pipeline()?.InputRingDepth ?? 0);
        Gauge("ante_ring_depth", "Batches that wait for the journal or a publisher, up to 16.", () => pipeline()?.CommitRingDepth ?? 0);
        Gauge("ante_journal_lag_inputs", "Inputs that have been matched and are not durable yet.", () => metrics.JournalLag);
        Gauge("ante_journal_damaged", "1 if an old part of the journal is damaged.", () => metrics.Damage is null ? 0 : 1);
        Gauge("ante_connections", "Open connections to the trading port.", () => metrics.Connections);
        Count("ante_feed_messages_total", "Messages sent on the market data feed.", () => metrics.FeedMessages);
        Count("ante_feed_requests_total", "Requests to send feed messages again that were answered.", () => metrics.FeedRequests);
        Count("ante_feed_unanswered_total", "Requests over their share, or for messages that are not kept.", () => metrics.FeedUnanswered);
        Count("ante_feed_failures_total", "Feed packets that the system would not send.", () => metrics.FeedFailures);
        Count("ante_gc_collections_total", "Garbage collections.", () => GC.CollectionCount(0));
        Count("ante_allocated_bytes_total", "Managed memory allocated.", () => GC.GetTotalAllocatedBytes(precise: true));
        Count("process_cpu_seconds_total", "Processor time used.", () => Environment.CpuUsage.TotalTime.TotalSeconds);
        Gauge("process_resident_memory_bytes", "Resident memory.", () => Environment.WorkingSet);
        if (cluster is null)
            return;

        Gauge("ante_cluster_unavailable", "1 while this daemon can neither lead nor follow.", () => cluster.Problem is null ? 0 : 1);
        Gauge("ante_cluster_warnings", "Warnings about work on NATS that /healthz shows.", () => cluster.Status.Warnings.Count);
        Gauge("ante_publish_lag_events", "Events that the NATS publisher has yet to pass.", () => cluster.Status.LagBehind(metrics.Events));
        Gauge("ante_publish_lag_seconds", "How far NATS is behind the journal.", () => cluster.Status.PublishDelay.TotalSeconds);
        Count("ante_publish_repairs_total", "Times that an event stream differed from the journal.", () => cluster.Status.Repairs);
        Count("ante_publish_voids_total", "Published messages that were not the journal's.", () => cluster.Status.Voids);
        Count("ante_publish_gaps_total", "Times that events to publish were not in the journal.", () => cluster.Status.Gaps);
        Count("ante_skipped_inputs_total", "Inputs that made the engine throw, and were rejected.", () => cluster.Status.SkippedInputs);
    }
}
