# Prometheus alert rules for evo4j. Each alert names its section of docs/runbook.md.
# All instances of one job are taken to share one outbox database.
groups:
  - name: evo4j
    rules:
      - alert: Evo4jLanePaused
        expr: max by (job, reason) (evo4j_outbox_paused) > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "Writes of {{ $labels.job }} are paused: {{ $labels.reason }}"
          runbook: docs/runbook.md#a-lane-is-paused

      - alert: Evo4jWriteParked
        expr: max by (job) (evo4j_outbox_writes{state="parked"}) > 0
        labels:
          severity: critical
        annotations:
          summary: "Parked writes of {{ $labels.job }} wait for a decision: {{ $value }}"
          runbook: docs/runbook.md#a-write-is-parked

      - alert: Evo4jWritesDelayed
        expr: |
          max by (job) (evo4j_outbox_oldest_pending_seconds) > 300
          unless max by (job) (evo4j_outbox_paused) > 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "A write of {{ $labels.job }} has waited {{ $value | humanizeDuration }}, and nothing is paused"
          runbook: docs/runbook.md#writes-are-delayed

      # An outcome's series begins at 1, which increase() does not count. So the second part finds a series that
      # is new, unless it was missing only because the scrape failed.
      - alert: Evo4jWritesRefused
        expr: |
          group by (job, outcome) (
            increase(evo4j_outbox_outcomes_seconds_count{outcome=~"rejected-open|failed"}[10m]) > 0
            or (
              evo4j_outbox_outcomes_seconds_count{outcome=~"rejected-open|failed"} > 0
              unless evo4j_outbox_outcomes_seconds_count offset 10m
              unless on (job, instance) up offset 10m == 0
            )
          )
        labels:
          severity: warning
        annotations:
          summary: "A write of {{ $labels.job }} had the outcome {{ $labels.outcome }} in the last 10 minutes"
          runbook: docs/runbook.md#writes-are-refused

      # 1e10 credits are 0.1 DASH. Raise it to what you spend in the time that a top-up takes.
      - alert: Evo4jBalanceLow
        expr: min by (job, identity) (evo4j_outbox_balance) < 1e10
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.identity }} has {{ printf "%.0f" $value }} credits left'
          runbook: docs/runbook.md#a-balance-is-low

      # Only NaN differs from itself.
      - alert: Evo4jDatabaseUnreadable
        expr: evo4j_outbox_oldest_pending_seconds != evo4j_outbox_oldest_pending_seconds
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot read the outbox's database"
          runbook: docs/runbook.md#the-database-cannot-be-read

      - alert: Evo4jOutboxSilent
        expr: |
          group by (job) (last_over_time(evo4j_outbox_oldest_pending_seconds[1d]))
          unless group by (job) (evo4j_outbox_oldest_pending_seconds)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "No instance of {{ $labels.job }} reports its outbox"
          runbook: docs/runbook.md#no-process-reports

      - alert: Evo4jProtocolUnknown
        expr: max by (job) (evo4j_client_protocol_unknown) == 1
        labels:
          severity: warning
        annotations:
          summary: "The network of {{ $labels.job }} runs a protocol that its evo4j release does not know"
          runbook: docs/runbook.md#the-protocol-is-unknown
