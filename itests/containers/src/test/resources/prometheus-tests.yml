# For "promtool test rules": which alerts fire in each situation, and that no other does.
rule_files:
  - ../../../../../config/prometheus-rules.yml
tests:
  - name: a healthy pair
    interval: 1m
    input_series:
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="a"}'
        values: 1x90
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="b"}'
        values: 1x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="a",monitor="m",state="monitoring"}'
        values: 1x90
      - series: 'sensorsieve_monitor_standby{job="sensorsieve",instance="a",monitor="m"}'
        values: 0x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="b",monitor="m",state="waiting"}'
        values: 1x90
      - series: 'sensorsieve_monitor_standby{job="sensorsieve",instance="b",monitor="m"}'
        values: 1x90
      - series: 'sensorsieve_sensor_fault{job="sensorsieve",instance="a",monitor="m",sensor="S1"}'
        values: 0x90
      - series: 'sensorsieve_samples_received_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+6000x90
      - series: 'sensorsieve_samples_lost_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+60x90
      - series: 'sensorsieve_samples_dropped_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples: []
  - name: a flag that nobody acknowledges
    interval: 1m
    input_series:
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="a"}'
        values: 1x90
      - series: 'sensorsieve_sensor_fault{job="sensorsieve",instance="a",monitor="m",sensor="S1"}'
        values: 1x90
      - series: 'sensorsieve_alarms_unacknowledged{job="sensorsieve",instance="a",monitor="m"}'
        values: 1x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="SensorSieveSensorFaulty"}', value: 1}
          - {labels: '{alertname="SensorSieveAlarmWaiting"}', value: 1}
  - name: a container that hangs with the folder in its hands
    interval: 1m
    input_series:
      - series: 'up{job="sensorsieve",instance="a"}'
        values: 0x90
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="b"}'
        values: 1x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="b",monitor="m",state="waiting"}'
        values: 1x90
      - series: 'sensorsieve_monitor_standby{job="sensorsieve",instance="b",monitor="m"}'
        values: 1x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="SensorSieveDown"}', value: 1}
          - {labels: '{alertname="SensorSieveOnlyStandby"}', value: 1}
  - name: a lost link and a changed structure
    interval: 1m
    input_series:
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="a"}'
        values: 1x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="a",monitor="m",state="link lost"}'
        values: 1x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="a",monitor="n",state="model no longer fits"}'
        values: 1x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="SensorSieveCannotJudge"}', value: 1}
          - {labels: '{alertname="SensorSieveStructureChanged"}', value: 1}
  - name: a commissioning that does not end
    interval: 1m
    input_series:
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="a"}'
        values: 1x90
      - series: 'sensorsieve_monitor_state{job="sensorsieve",instance="a",monitor="m",state="collecting"}'
        values: 1x90
      - series: 'sensorsieve_monitor_standby{job="sensorsieve",instance="a",monitor="m"}'
        values: 0x90
      - series: 'sensorsieve_warnings{job="sensorsieve",instance="a",monitor="m"}'
        values: 2x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="SensorSieveNotJudgingYet"}', value: 1}
          - {labels: '{alertname="SensorSieveWarning"}', value: 1}
  - name: too much data
    interval: 1m
    input_series:
      - series: 'sensorsieve_monitors{job="sensorsieve",instance="a"}'
        values: 1x90
      - series: 'sensorsieve_samples_received_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+6000x90
      - series: 'sensorsieve_samples_lost_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+100x90
      - series: 'sensorsieve_samples_dropped_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+100x90
      - series: 'sensorsieve_windows_skipped_total{job="sensorsieve",instance="a",monitor="m"}'
        values: 0+1x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="SensorSieveLosingSamples"}', value: 1}
          - {labels: '{alertname="SensorSieveOverloaded"}', value: 1}
  - name: no target
    interval: 1m
    input_series:
      - series: 'other{job="sensorsieve",instance="a"}'
        values: 1x90
    promql_expr_test:
      - expr: sum by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SensorSieveNotScraped"}', value: 1}
