# Alert rules for Prometheus; see docs/service.md. Scrape /sensorsieve/metrics as the job "sensorsieve".
groups:
  - name: sensorsieve
    rules:
      - alert: SensorSieveSensorFaulty
        expr: sensorsieve_sensor_fault == 1
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.monitor }}: the sensor {{ $labels.sensor }} is faulty"

      # A flag is NaN while its sensor is unknown, so each of these means that none can be relied on.
      - alert: SensorSieveDown
        expr: up{job="sensorsieve"} == 0 or sensorsieve_monitors == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} does not answer, or runs no monitor"

      - alert: SensorSieveNotScraped
        expr: absent(sensorsieve_monitors)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Prometheus gets the metrics of no SensorSieve

      - alert: SensorSieveCannotJudge
        expr: sensorsieve_monitor_state{state=~"link lost|misconfigured|stopped"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.monitor }}: {{ $labels.state }}"

      - alert: SensorSieveOnlyStandby
        expr: min by (job, monitor) (sensorsieve_monitor_standby) == 1
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.monitor }}: on standby, and the container that has its folder is not seen"

      - alert: SensorSieveNotJudgingYet
        expr: >
          sum without (state) (sensorsieve_monitor_state{state=~"waiting|collecting|training"}) == 1
          unless sensorsieve_monitor_standby == 1
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.monitor }}: has been waiting or commissioning for an hour"

      - alert: SensorSieveStructureChanged
        expr: sensorsieve_monitor_state{state="model no longer fits"} == 1
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.monitor }}: the structure differs from its model"

      # Also for a sensor that is no longer watched, which has an alarm but no flag.
      - alert: SensorSieveAlarmWaiting
        expr: sensorsieve_alarms_unacknowledged > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.monitor }}: alarms wait to be acknowledged"

      - alert: SensorSieveLosingSamples
        expr: >
          rate(sensorsieve_samples_lost_total[10m]) + rate(sensorsieve_samples_dropped_total[10m])
          > 0.02 * rate(sensorsieve_samples_received_total[10m])
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.monitor }}: over 2% of the samples are lost"

      - alert: SensorSieveOverloaded
        expr: rate(sensorsieve_windows_skipped_total[10m]) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.monitor }}: windows are skipped; raise cpu.cores"

      - alert: SensorSieveWarning
        expr: sensorsieve_warnings > 0
        for: 30m
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.monitor }}: the operator page shows something to put right"
