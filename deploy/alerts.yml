# Prometheus alert rules: name this file under `rule_files`. Scrape the daemons' HTTP ports as the job `ante`, and if there are several
# partitions, give each target a `partition` label. Scrape FIX gateways as the job `ante-gateway`.
# `promtool test rules tests/alerts/*.yml` runs their tests.
groups:
  - name: ante-daemon
    rules:
      - alert: AnteDaemonDown
        expr: up{job="ante"} == 0 or absent(up{job="ante"})
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "A daemon does not answer. Its log says why it stopped." }

      - alert: AnteNoPrimary
        expr: max by (job, partition) (ante_primary) == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "No daemon is trading. /healthz names the problem." }

      - alert: AnteJournalStalled
        expr: ante_journal_lag_inputs > 0 and changes(ante_inputs_total[1m]) == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "Inputs are matched, but none becomes durable. Check the disk, and NATS." }

      - alert: AnteJournalDamaged
        expr: ante_journal_damaged == 1
        labels: { severity: critical }
        annotations: { summary: "An old part of the journal is damaged. The log says where; restore it from a backup." }

      - alert: AnteSlow
        expr: histogram_quantile(0.99, rate(ante_input_latency_seconds_bucket[5m])) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "One input in a hundred takes over 100 ms. ante_stage_seconds_total shows which stage is busy." }

      - alert: AnteClientsTurnedAway
        expr: >-
          increase(ante_connections_closed_total{reason=~"busy|too-slow"}[10m]) > 0
          or ante_connections_closed_total{reason=~"busy|too-slow"} unless ante_connections_closed_total offset 10m
        labels: { severity: warning }
        annotations: { summary: "Connections were closed as {{ $labels.reason }}. The log names their logins." }

      - alert: AnteFeedFailing
        expr: increase(ante_feed_failures_total[5m]) > 0
        labels: { severity: warning }
        annotations: { summary: "The operating system refuses market data packets. Check the route to --feed." }

  - name: ante-time
    rules:
      - alert: AnteTradingDayPassed
        expr: ante_time_warning{kind="day-passed"} == 1
        labels: { severity: critical }
        annotations: { summary: "The trading day is over, and its orders and expired series are live. Send start-day, or use --calendar." }

      - alert: AnteClassLate
        expr: ante_time_warning{kind=~"late-open|late-close|closed-early"} == 1
        labels: { severity: critical }
        annotations: { summary: "A class has not opened or closed on time ({{ $labels.kind }}). /healthz names it." }

      - alert: AnteWallClockIgnored
        expr: ante_time_warning{kind="wall-clock-ignored"} == 1
        labels: { severity: critical }
        annotations: { summary: "The wall clock made a long step that the venue has not followed. Put it right before any restart." }

      - alert: AnteClockOff
        expr: ante_time_warning{kind=~"clock-stepped|clock-ahead|dates-shifted"} == 1
        labels: { severity: warning }
        annotations: { summary: "The venue's time has left the wall clock's ({{ $labels.kind }}). /healthz says by how much." }

  - name: ante-cluster
    rules:
      - alert: AnteClusterMemberUnavailable
        expr: ante_cluster_unavailable == 1
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "A daemon can neither lead nor follow, so it cannot take over. /healthz names the problem." }

      - alert: AnteClusterDegraded
        expr: ante_cluster_warnings > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Events, snapshots or logins do not reach NATS. /healthz has the warnings." }

      - alert: AntePublishingBehind
        expr: ante_publish_lag_seconds > 60
        for: 2m
        labels: { severity: warning }
        annotations: { summary: "The JSON streams are over a minute behind the journal. Check NATS, or use --publish trades." }

      - alert: AnteStreamRepaired
        expr: increase(ante_publish_repairs_total[15m]) > 0 or ante_publish_repairs_total > 0 unless ante_publish_repairs_total offset 15m
        labels: { severity: warning }
        annotations: { summary: "A JSON stream differed from the journal, and was mended. The log says how; find out what NATS lost." }

      - alert: AnteEventsVoided
        expr: increase(ante_publish_voids_total[15m]) > 0 or ante_publish_voids_total > 0 unless ante_publish_voids_total offset 15m
        labels: { severity: critical }
        annotations: { summary: "Published events were not the journal's, and were voided. Members may hold fills that do not stand." }

      - alert: AnteEventsUnpublished
        expr: increase(ante_publish_gaps_total[15m]) > 0 or ante_publish_gaps_total > 0 unless ante_publish_gaps_total offset 15m
        labels: { severity: critical }
        annotations: { summary: "A JSON stream may lack events that the primary's journal no longer has. The log names them." }

      - alert: AnteInputSkipped
        expr: increase(ante_skipped_inputs_total[15m]) > 0 or ante_skipped_inputs_total > 0 unless ante_skipped_inputs_total offset 15m
        labels: { severity: critical }
        annotations: { summary: "An input made the engine throw, and was rejected. The log has the command; report the bug." }

  - name: ante-gateway
    rules:
      - alert: AnteGatewayDown
        expr: up{job="ante-gateway"} == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "A FIX gateway does not answer. Its log says why it stopped." }

      - alert: AnteNoGatewayServing
        expr: max by (job) (ante_fix_primary) == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "Every FIX gateway is standing by. Find what holds the lock of their store." }

      - alert: AnteGatewayCutOff
        expr: ante_fix_daemons_reachable == 0
        for: 30s
        labels: { severity: critical }
        annotations: { summary: "A FIX gateway cannot reach a partition, and will log its sessions out. /healthz says which." }

      - alert: AnteFixSessionUnusable
        expr: increase(ante_fix_unusable_sessions_total[10m]) > 0
        labels: { severity: critical }
        annotations: { summary: "A member cannot log on over FIX. The gateway's log names the session and the remedy." }
