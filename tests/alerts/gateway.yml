rule_files: [../../deploy/alerts.yml]
tests:
  - name: A gateway, its standby, a short outage and an old refusal raise nothing
    interval: 1m
    input_series:
      - { series: 'up{job="ante"}', values: 1+0x30 }
      - { series: 'up{job="ante-gateway", instance="a"}', values: 1+0x30 }
      - { series: 'ante_fix_primary{job="ante-gateway", instance="a"}', values: 1+0x30 }
      - { series: 'ante_fix_primary{job="ante-gateway", instance="b"}', values: 0+0x30 }
      - { series: ante_fix_daemons_reachable, values: 1+0x29 0 }
      - { series: ante_fix_unusable_sessions_total, values: 0 0 1+0x28 }
    promql_expr_test:
      - { expr: 'ALERTS{alertstate="firing"}', eval_time: 30m, exp_samples: [] }

  - name: Each fault of a gateway raises its alert
    interval: 1m
    input_series:
      - { series: 'up{job="ante"}', values: 1+0x30 }
      - { series: 'up{job="ante-gateway", instance="a"}', values: 0+0x30 }
      - { series: 'ante_fix_primary{job="ante-gateway", instance="b"}', values: 0+0x30 }
      - { series: ante_fix_daemons_reachable, values: 0+0x30 }
      - { series: ante_fix_unusable_sessions_total, values: 0+0x25 1+0x4 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="AnteGatewayDown"}', value: 1 }
          - { labels: '{alertname="AnteNoGatewayServing"}', value: 1 }
          - { labels: '{alertname="AnteGatewayCutOff"}', value: 1 }
          - { labels: '{alertname="AnteFixSessionUnusable"}', value: 1 }
